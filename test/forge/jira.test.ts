import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';
import { Jira } from '../support/services/jira.ts';

async function withJira(kind?: string, more = '') {
  const world = new InProcessWorld();
  const jira = new Jira(kind);
  const config = await jira.start();
  world.config(config + more);
  return { world, jira, config, main: world.repository() };
}

test.each(['Cloud', 'Data Center'])(
  '%s: issues are listed, created, started, moved and shown on the board',
  async (kind) => {
    const { world, main, jira } = await withJira(
      kind,
      'issue_on_create: in progress\nworktree_note_script: tail -n +3',
    );
    for (let n = 0; n < 120; n++) jira.add(`Old ${n}`, n < 10 ? 'Done' : 'To Do');
    expect(await world.json(main, 'issue', 'list')).toHaveLength(110);
    const { id, worktree } = await world.json(
      main,
      'issue',
      'create',
      'Fix $(touch p) "now"',
      '--body',
      'One\n\nTwo',
      '--start',
    );
    expect([id, worktree.branch]).toEqual(['SHOP-121', expect.stringMatching(/SHOP-121-fix-touch-p-now$/)]);
    expect(await world.json(worktree.path, 'note', 'show')).toMatchObject({ note: 'One\n\nTwo' });
    const { title, columns } = await world.json(main, 'issue', 'board');
    expect([title, columns.map(({ issues }) => issues.length), columns[1].issues[0].worktree]).toEqual([
      'Sprint 3',
      [110, 1, 0, 10],
      worktree.name,
    ]);
    await world.json(worktree.path, 'issue', 'move', 'Done');
    expect(jira.issues.at(-1).status).toBe('Done');
    expect(await world.lwt(main, 'issue', 'move', 'Lost', 'shop-1')).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('It can go to: To Do'),
    });
    expect((await world.lwt(main, 'issue', 'create', 'x', '--type', 'Wish')).stderr).toContain(
      'issuetype: Specify a valid issue type',
    );
    expect((await world.lwt(main, 'create', '--from-issue', 'SHOP-999')).code).toBe(7);
  },
);

test('a tracker that is down does not stop a worktree from being made', async () => {
  const { world, main, jira } = await withJira('Cloud', 'issue_on_create: In Progress');
  jira.interfere = (response) => response.writeHead(429).end();
  const { code, stdout, stderr } = await world.lwt(main, 'create', '--from-issue', 'SHOP-4');
  expect([code, existsSync(stdout.trim())]).toEqual([0, true]);
  expect(stderr).toContain('was not moved to In Progress');
});

describe('a token', () => {
  test('that has expired is named as such, and is in no message or log', async () => {
    const { world, main } = await withJira();
    Object.assign(world.env, { JIRA_API_TOKEN: 'expired-secret' });
    const { code, stderr } = await world.lwt(
      main,
      'create',
      '--from-issue',
      'SHOP-1',
      '--debug-log',
      world.path('log'),
    );
    expect([code, stderr]).toEqual([6, expect.stringContaining('Rejected Basic [token]')]);
    expect(world.read('log')).toContain('/myself');
    expect(world.read('log') + stderr).not.toMatch(
      new RegExp(`secret|${btoa('me@example.com:expired')}`.slice(0, 30)),
    );
  });

  test("goes neither where a repository's .wt says, nor where a redirect does", async () => {
    const { world, main, jira } = await withJira();
    const other = new Jira();
    const elsewhere = await other.listen();
    world.edit(main, {
      '.wt': `jira_url: ${elsewhere}\njira_api_url: ${elsewhere}\njira_token_command: touch $HOME/ran\n`,
    });
    jira.interfere = (response) => response.writeHead(302, { location: `${elsewhere}/login` }).end();
    expect(await world.lwt(main, 'issue', 'list')).toMatchObject({
      code: 6,
      stderr: expect.stringContaining('redirected'),
    });
    expect([jira.requests.length, other.requests, world.read('home/ran')]).toEqual([1, [], undefined]);
  });

  test('is not sent unencrypted', async () => {
    const { world, main } = await withJira();
    world.config('jira_url: http://jira.invalid\njira_token_command: touch $HOME/ran');
    expect([(await world.lwt(main, 'issue', 'list')).stderr, world.read('home/ran')]).toEqual([
      expect.stringContaining('https://'),
      undefined,
    ]);
  });
});
