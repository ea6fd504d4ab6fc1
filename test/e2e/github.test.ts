import { describe, expect, test } from 'vitest';
import { hosted, withPull } from '../support/scenes/github.ts';

test('p fills the column, the info block lists checks, and v reads a log and runs a job again', async () => {
  const { world, feat, hub, pull } = withPull({
    title: 'Nice \x1b[2Jwork',
    reviewDecision: 'CHANGES_REQUESTED',
    ci: 'FAILURE',
  });
  hub.checks = [
    { name: 'test', conclusion: 'SUCCESS', databaseId: 1 },
    { name: 'test', conclusion: 'FAILURE', databaseId: 7 },
    { name: 'lint', conclusion: 'SUCCESS', databaseId: 2 },
  ];
  world.env.BROWSER = world.script('browser', 'echo "$1" >> $HOME/opened');
  const screen = await world.open(feat, { columns: 180 });
  await screen.see('First commit');
  expect(hub.requests).toEqual([]);
  await screen.press('p');
  await screen.see('#1 ✗ changes Nice ^[[2Jwork', /Checks +✗ CI \/ test.*\n.* ✓ CI \/ lint/);
  await screen.press('v');
  await screen.see('Checks of #1');
  await screen.type('\rl');
  await screen.see('│ job 7 broke');
  await screen.type('qv');
  await screen.see('Checks of #1');
  await screen.type('\rr');
  await screen.see('is running again');
  expect(hub.requests.map(({ url }) => url)).toContain('/repos/acme/shop/actions/jobs/7/rerun');
  await screen.press('o');
  await expect.poll(() => world.read('home/opened')).toBe(`${pull.url}\n`);
});

describe('starting', () => {
  test('an issue gives the name and note, through scripts or else the template', async () => {
    const { world, main, hub } = hosted();
    hub.issues = Array.from({ length: 130 }, (_, n) => ({
      number: n + 1,
      title: `Bug Number ${n + 1}`,
      body: 'It "breaks"',
      url: 'https://github.com/x',
    }));
    world.config(
      'branch_name_script: exit 1\nworktree_note_script: tail -n 1\nissue_branch_name_template: fix/{number}-{title}',
    );
    expect(await world.json(main, 'create', '--from-issue', '2')).toMatchObject({
      branch: 'fix/2-bug-number-2',
    });
    expect(await world.json(main, 'note', 'show', 'fix/2-bug-number-2')).toMatchObject({
      note: 'It "breaks"',
      description: 'Bug Number 2',
    });
    world.config('branch_name_script: head -n 1');
    const screen = await world.open(main);
    await screen.type('ci');
    await screen.see('1 of 130');
    await screen.enter('number 129');
    await screen.see('Branch  Bug-Number-129');
    await screen.press('Enter');
    await screen.see('Created');
  });
});

describe('when GitHub is not there', () => {
  test('a hang delays no key, and --offline and disable_pr make no call', async () => {
    const { world, main, feat, hub } = withPull();
    await world.json(main, 'pr', 'status');
    hub.requests = [];
    expect((await world.lwt(feat, 'ship', '--offline')).code).toBe(8);
    await world.json(main, 'prune', '--dry-run', '--offline');
    world.config('disable_pr: true');
    expect((await world.lwt(feat, 'ci')).code).toBe(2);
    expect(hub.requests).toEqual([]);
    world.config('auto_fetch_prs: true');
    hub.interfere = () => true;
    const screen = await world.open(main, { columns: 180 });
    await expect.poll(() => hub.requests.length).toBe(1);
    await screen.type('pj');
    await screen.see('~#1 open (old');
  });
});
