import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';
import { hosted, withPull } from '../support/scenes/github.ts';
import { GitHub } from '../support/services/github.ts';
import { repositoryState } from '../support/state.ts';

test("pull requests are found among thousands in one call, and a fork's branch of the same name is no match", async () => {
  const { world, main, hub, pull } = withPull({ reviewDecision: 'APPROVED', ci: 'FAILURE' });
  for (let n = 0; n < 12; n++) world.commit(world.worktree(main, `w${n}`));
  for (let n = 0; n < 3000; n++)
    hub.addPull({
      headRefName: n < 3 ? ['feat', 'w0', 'main'][n] : `other-${n}`,
      project: 'stranger/shop',
      headRefOid: 'f'.repeat(40),
    });
  expect(await world.json(main, 'pr', 'status')).toMatchObject([
    { name: 'feat', number: pull.number, state: 'open', review: 'approved', ci: 'failed' },
  ]);
  expect(hub.requests).toHaveLength(1);
  expect((await world.listed(main, 'feat')).pr).toMatchObject({ number: pull.number, stale: false });
  for (let n = 0; n < 150; n++)
    hub.addPull({ headRefName: 'feat', project: 'stranger/shop', headRefOid: 'f'.repeat(40) });
  expect(await world.json(main, 'pr', 'status')).toMatchObject([{ number: pull.number }]);
});

describe('starting', () => {
  test("a fork's main gets a branch of its own that pushes to the fork, and leaves nothing behind", async () => {
    const { world, main, hub, origin } = hosted();
    const fork = hub.host(main, 'stranger/shop');
    world.git(world.root, 'clone', fork, 'theirs');
    const head = world.commit(world.path('theirs'));
    world.git(world.path('theirs'), 'push');
    world.git(world.path('theirs'), 'push', origin, 'HEAD:refs/pull/5/head');
    hub.addPull({ number: 5, title: 'Fix $(touch p) & more', headRefName: 'main', project: 'stranger/shop' });
    const before = repositoryState(world, main);
    const { path, branch } = await world.json(
      main,
      'create',
      '--from-pr',
      'https://github.com/acme/shop/pull/5/files',
    );
    expect([branch, world.head(path)]).toEqual(['pr-5-fix-touch-p-more', head]);
    expect(await world.json(main, 'pr', 'status')).toMatchObject([{ number: 5 }]);
    const [plain] = [world.commit(path), world.git(path, 'push')];
    expect(world.head(fork, 'main')).toBe(plain);
    const shipped = world.commit(path);
    expect(await world.json(path, 'ship')).toMatchObject({ number: 5, created: false });
    expect([world.head(fork, 'main'), world.head(origin, 'main')]).toEqual([shipped, world.head(main)]);
    await world.json(main, 'delete', branch, '--delete-branch');
    expect(repositoryState(world, main)).toEqual(before);
  });

  test('in a fork, pull requests come from upstream and branches go to origin', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    const hub = new GitHub(world);
    const [fork, upstream] = [hub.host(main, 'me/shop', 'origin'), hub.host(main, 'acme/shop', 'upstream')];
    const head = world.commit(feat);
    world.git(feat, 'push', upstream, 'HEAD:refs/heads/theirs', 'HEAD:refs/pull/1/head');
    hub.addPull({ headRefName: 'theirs' });
    const { path, name } = await world.json(main, 'create', '--from-pr', '1');
    expect([name, world.git(path, 'status', '-sb'), world.head(path)]).toEqual([
      'pr-1-pull-1',
      '## theirs...upstream/theirs',
      head,
    ]);
    await world.json(feat, 'ship');
    expect([hub.pulls[0].project, world.head(fork, 'feat')]).toEqual(['me/shop', head]);
    expect((await world.lwt(main, 'create', '--from-pr', 'https://github.com/other/thing/pull/1')).code).toBe(
      2,
    );
    expect((await world.lwt(main, 'create', '--from-pr', '99')).code).toBe(7);
  });
});

describe('finishing', () => {
  test("ship opens one pull request, then updates it without touching people's edits", async () => {
    const { world, main, feat, hub, origin } = hosted();
    world.commit(feat, { '.github/pull_request_template.md': '## Checklist\n' }, '@file Add a thing');
    expect(
      await world.json(feat, 'ship', '--reviewer', 'someone', '--reviewer', 'acme/core', '--label', 'ui,bug'),
    ).toMatchObject({ created: true, state: 'open' });
    expect(hub.pulls).toMatchObject([
      {
        title: '@file Add a thing',
        body: expect.stringContaining('## Checklist'),
        labels: ['ui', 'bug'],
        reviewers: ['someone'],
        team_reviewers: ['core'],
      },
    ]);
    hub.pulls[0].body += '\nEdited by a person';
    world.git(feat, 'commit', '--amend', '-m', 'Reworded');
    const head = world.commit(feat, undefined, 'Second');
    expect(await world.json(feat, 'ship', '--draft')).toMatchObject({ created: false, state: 'draft', head });
    expect(hub.pulls).toMatchObject([
      { body: expect.stringMatching(/- Reworded\n- Second[\s\S]*Edited by a person/) },
    ]);

    world.git(main, 'push', '--force', 'origin', `${world.commit(main)}:refs/heads/feat`);
    expect([(await world.lwt(feat, 'ship')).code, world.head(origin, 'feat')]).toEqual([5, world.head(main)]);
  });

  test('a protected branch, or a failed pre_ship command, pushes nothing', async () => {
    const { world, main, feat, hub, origin } = hosted();
    for (const path of [main, feat]) world.commit(path);
    expect((await world.lwt(main, 'ship')).code).toBe(5);
    world.config('protected_branches: ["fe*"]');
    expect((await world.lwt(feat, 'ship')).code).toBe(5);
    world.config('pre_ship_commands: [exit 1]');
    expect((await world.lwt(feat, 'ship')).code).toBe(1);
    expect([hub.pulls, world.git(origin, 'branch', '--list', 'feat')]).toEqual([[], '']);
  });

  test('pr merge waits for the checks, merges, and removes the worktree undoably', async () => {
    const { world, main, feat, hub, pull } = withPull();
    hub.checks = [{ name: 'test', conclusion: 'FAILURE' }];
    expect((await world.lwt(feat, 'ci', '--watch')).code).toBe(1);
    expect(await world.lwt(feat, 'pr', 'merge')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('CI / test is failed'),
    });
    hub.checks = [{ name: 'test', status: 'IN_PROGRESS' }];
    hub.requests = [];
    const merging = world.json(main, 'pr', 'merge', 'feat', '--method', 'squash');
    await expect.poll(() => hub.requests.length).toBeGreaterThan(2);
    expect(pull.state).toBe('OPEN');
    hub.checks = [{ name: 'test', conclusion: 'SUCCESS' }];
    await merging;
    expect([pull.state, pull.method, existsSync(feat)]).toEqual(['MERGED', 'squash', false]);
    expect((await world.lwt(main, 'undo')).stdout).toContain('#1 stays merged');
    expect(existsSync(feat)).toBe(true);
  });

  test('only the commit that was seen is merged', async () => {
    const { world, feat, hub, pull } = withPull();
    hub.interfere = (_response, { body }) =>
      void (body.query?.includes('contexts') && Object.assign(pull, { headRefOid: 'f'.repeat(40) }));
    for (const message of ['Head branch was modified', 'at another commit']) {
      expect(await world.lwt(feat, 'pr', 'merge')).toMatchObject({
        code: 5,
        stderr: expect.stringContaining(message),
      });
    }
    expect([pull.state, existsSync(feat)]).toEqual(['OPEN', true]);
  });

  test('prune believes "merged" only of the very commit that was merged', async () => {
    const { world, main, feat } = withPull({ state: 'MERGED' });
    expect((await world.json(main, 'prune', '--dry-run')).items).toMatchObject([{ name: 'feat' }]);
    world.commit(feat);
    expect((await world.json(main, 'prune', '--dry-run')).items).toEqual([]);
  });
});

describe('when GitHub is not there', () => {
  const reply =
    (status: number, body: string, headers = {}) =>
    (response) =>
      response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(body);

  test.each([
    ['a bad token', reply(401, '{"message": "Bad credentials"}'), 6, 'gh auth login'],
    [
      'a rate limit',
      reply(403, '{"message": "API rate limit exceeded"}', { 'x-ratelimit-remaining': '0' }),
      8,
      'limiting',
    ],
    ['a dropped connection', (response) => response.destroy(), 8, 'cannot be reached'],
    ['an empty reply', reply(200, ''), 1, 'empty reply'],
  ])('%s is one line, and the last known data is marked as old', async (_name, interfere, code, message) => {
    const { world, main, hub } = withPull();
    await world.json(main, 'pr', 'status');
    hub.interfere = interfere;
    const result = await world.lwt(main, 'pr', 'status');
    expect(result).toEqual({
      code,
      stdout: expect.stringContaining('open (old)'),
      stderr: expect.stringMatching(`^[^\n]*${message}[^\n]*\n$`),
    });
    await world.json(main, 'prune', '--dry-run');
  });

  test('no login, and no gh', async () => {
    const { world, main } = withPull();
    expect(
      (await world.start(main, ['pr', 'status'], { env: { GH_TOKEN: '', GH_ENTERPRISE_TOKEN: '' } }).done)
        .code,
    ).toBe(6);
    world.script('git', `exec ${world.run('sh', ['-c', 'command -v git'])} "$@"`);
    expect(await world.start(main, ['pr', 'status'], { env: { PATH: world.bin } }).done).toMatchObject({
      code: 7,
      stderr: expect.stringContaining('gh was not found'),
    });
  });

  test('values that lwt has never heard of are shown as unknown', async () => {
    const { world, main, hub } = withPull();
    const node = {
      number: 1,
      title: '',
      state: 'FROZEN',
      reviewDecision: 'SHRUG',
      headRefName: 'feat',
      headRepository: { nameWithOwner: 'acme/shop' },
      commits: { nodes: [{ commit: { statusCheckRollup: { state: 'ODD' } } }] },
    };
    hub.interfere = reply(200, JSON.stringify({ data: { repository: { p0: { nodes: [null, node] } } } }));
    expect(await world.json(main, 'pr', 'status')).toMatchObject([
      { state: 'unknown', review: null, ci: 'unknown' },
    ]);
  });
});

test.each([
  ['https://ghe.example:8443/acme/shop', { GH_HOST: 'ghe.example' }, 'ghe.example/api/graphql'],
  ['ssh://git@ssh.github.com:443/acme/shop.git', {}, 'api.github.com/graphql'],
  ['work:acme/shop.git', {}, 'api.github.com/graphql'],
])('the remote %s is recognised', async (url, env, endpoint) => {
  const { world, main, hub } = withPull();
  world.git(main, 'remote', 'set-url', 'origin', url);
  // ssh takes its config from the account's home, not from HOME.
  world.script(
    'ssh',
    `exec ${world.run('sh', ['-c', 'command -v ssh'])} -F ${world.write(world.path('ssh-config'), 'Host work\nHostName github.com\n')} "$@"`,
  );
  expect((await world.start(main, ['pr', 'status'], { env }).done).stdout).toContain('#1');
  expect(hub.requests.map((request) => request.host + request.url)).toEqual([endpoint]);
});
