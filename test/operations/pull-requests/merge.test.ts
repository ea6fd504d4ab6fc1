import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cloneForColleague } from '../../support/scenes/colleague.ts';
import { hosted, withPull } from '../../support/scenes/github.ts';
import { longTest, someOf } from '../../support/tiers.ts';

async function withChild() {
  const scene = withPull();
  const { world, main, hub } = scene;
  const { path: child } = await world.json(main, 'create', 'child', '--from-branch', 'feat');
  world.commit(child, { child: 'work\n' });
  world.git(child, 'push', '-u', 'origin', 'child');
  return { ...scene, child, childPull: hub.addPull({ headRefName: 'child', baseRefName: 'feat' }) };
}

test('a child whose parent was merged on the web is not merged into the dead branch', async () => {
  const { world, hub, pull, child, childPull, origin } = await withChild();
  hub.merge(pull, 'squash');
  expect(await world.lwt(child, 'pr', 'merge')).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('aims at feat, which has been merged already'),
  });
  await world.json(child, 'sync');
  await world.json(child, 'ship');
  await world.json(child, 'pr', 'merge');
  expect([childPull.baseRefName, world.git(origin, 'show', 'main:child')]).toEqual(['main', 'work']);
});

test('a child that somebody merged into a dead parent is neither removed nor pruned', async () => {
  const { world, main, hub, pull, child, childPull } = await withChild();
  for (const each of [pull, childPull]) hub.merge(each, 'squash');
  expect((await world.lwt(child, 'pr', 'merge')).stderr).toContain('so child is kept');
  expect((await world.json(main, 'prune', '--dry-run')).items.map(({ name }) => name)).toEqual(['feat']);
});

test('the worktree stays if the base does not have the merge', async () => {
  const { world, main, feat, hub, pull, origin } = withPull();
  hub.merge(pull, 'squash');
  world.git(origin, 'update-ref', 'refs/heads/main', world.head(main));
  expect([(await world.lwt(feat, 'pr', 'merge')).stderr, existsSync(feat)]).toEqual([
    expect.stringContaining('main does not have it'),
    true,
  ]);
});

test('a failed run does not hide behind a passed one for another event; required checks and methods are policy', async () => {
  const { world, feat, hub, pull } = withPull();
  const refusal = async (...flags) => (await world.lwt(feat, 'pr', 'merge', ...flags)).stderr;
  hub.checks = [
    { name: 'test', conclusion: 'FAILURE', event: 'push', databaseId: 1 },
    { name: 'test', conclusion: 'SUCCESS', databaseId: 2 },
  ];
  expect(await refusal()).toContain('CI / test (push) is failed');
  hub.checks.shift();
  world.config('required_checks: [test, "e2e*"]');
  expect(await refusal()).toMatch(/merged: the required check e2e\* has not passed\./);
  hub.methods = ['merge'];
  expect(await refusal('--method', 'squash')).toContain('Choose merge.');
  expect(pull.state).toBe('OPEN');
});

test('checks that have yet to appear are waited for, through an outage too', async () => {
  const { world, feat, hub } = withPull({ updatedAt: new Date().toISOString() });
  world.config('checks_grace: 3600');
  expect(await world.json(feat, 'ci')).toMatchObject({ state: 'not started' });
  let asked = 0;
  hub.interfere = (response, { body }) => {
    if (!body.query.includes('contexts') || ++asked === 1) return false;
    hub.checks = [{ name: 'late', conclusion: 'FAILURE' }];
    return asked === 2 && response.writeHead(502).end();
  };
  expect(await world.lwt(feat, 'ci', '--watch')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('late'),
  });
});

test('a merge queue is waited for', async () => {
  const { world, feat, hub, pull } = withPull();
  hub.hasQueue = true;
  const merging = world.json(feat, 'pr', 'merge');
  await expect.poll(() => pull.isQueued).toBe(true);
  expect(existsSync(feat)).toBe(true);
  hub.merge(pull, 'squash');
  expect(await merging).toMatchObject({ state: 'merged', removed: true });
});

longTest("a pull request in one of GitHub's own stacks is merged as a task", async () => {
  const { world, feat } = withPull({ isInNativeStack: true });
  expect(await world.json(feat, 'pr', 'merge')).toMatchObject({ state: 'merged', removed: true });
});

test('a chosen base is remembered, checked against pr_targets, and refused with the reason of the forge', async () => {
  const { world, main, feat, hub } = hosted();
  world.commit(feat);
  world.git(main, 'push', 'origin', 'main:refs/heads/release/2');
  world.config('pr_targets: ["release/*"]\nship_labels: [auto]');
  expect((await world.lwt(feat, 'ship')).stderr).toContain('pr_targets does not allow main');
  expect((await world.lwt(feat, 'ship', '--base', 'release/3')).stderr).toContain(
    'Validation Failed; base invalid',
  );
  await world.json(feat, 'ship', '--base', 'release/2');
  expect(await world.json(feat, 'pr', 'merge')).toMatchObject({ base: 'release/2', removed: true });
  expect(hub.pulls).toMatchObject([{ labels: ['auto'] }]);
});

test("a renamed repository, gh's default remote and a stale number hide no pull request", async () => {
  const { world, main, feat, hub } = withPull();
  hub.renamedTo = 'acme-inc/store';
  world.git(main, 'remote', 'add', 'upstream', 'git@github.com:other/thing.git');
  world.git(main, 'config', 'remote.origin.gh-resolved', 'base');
  world.worktree(main, 'old');
  world.git(main, 'config', 'branch.old.lwt-pr', '99');
  expect(await world.json(main, 'pr', 'status')).toMatchObject([{ name: 'feat', number: 1 }]);
  expect(await world.json(feat, 'ship', '--title', 'Again')).toMatchObject({
    created: false,
    title: 'Again',
  });
});

test('a child is not merged into an abandoned parent, past one without a worktree, or with what it inherited', async () => {
  const { world, main, feat, pull, child, childPull } = await withChild();
  const refusal = async (...flags) => (await world.lwt(child, 'pr', 'merge', ...flags)).stderr;
  world.git(main, 'worktree', 'remove', feat);
  expect(await refusal('--stack')).toContain('feat, which has no worktree');
  pull.state = 'CLOSED';
  expect(await refusal()).toContain('whose own pull request was closed');
  await world.json(child, 'stack', 'reparent', 'main');
  childPull.baseRefName = 'main';
  expect([await refusal(), childPull.state]).toEqual([
    expect.stringContaining('inherited commits that main lacks'),
    'OPEN',
  ]);
});

test('neither a merged parent nor a renamed branch gets a second pull request', async () => {
  const { world, hub, pull, child, childPull } = await withChild();
  hub.merge(pull, 'squash');
  await world.json(child, 'ship', '--stack');
  world.git(child, 'branch', '-m', 'renamed');
  expect((await world.lwt(child, 'ship')).stderr).toContain('#2 is open for child');
  expect([hub.pulls.length, childPull.baseRefName]).toEqual([2, 'main']);
});

for (const [how, only] of [
  ['chosen', test],
  ['configured', longTest],
] as const)
  only(`a stack on a ${how} base is synced and merged there, without the work of main`, async () => {
    const { world, main, origin } = hosted();
    world.git(main, 'branch', 'stable');
    world.git(main, 'push', '-u', 'origin', 'stable');
    world.config(
      `checks_grace: 0\n${how === 'chosen' ? 'protected_branches: [stable]' : 'base_branch: stable'}`,
    );
    const { path: first } = await world.json(main, 'create', 'first');
    world.commit(first, { work: '1\n' });
    const { path: second } = await world.json(main, 'create', 'second', '--from-branch', 'first');
    world.commit(second, { work: '1\n2\n' });
    world.commit(main, { unreleased: '' });
    world.git(main, 'push', '-u', 'origin', 'main');
    await world.json(first, 'ship', ...(how === 'chosen' ? ['--base', 'stable'] : []));
    if (how === 'chosen') await world.json(first, 'sync');
    await world.json(first, 'ship', '--stack');
    await world.json(main, 'pr', 'merge', 'first', '--stack', '--method', 'squash');
    expect([
      world.git(origin, 'ls-tree', '--name-only', 'stable'),
      world.git(origin, 'show', 'stable:work'),
    ]).toEqual(['README.md\nwork', '1\n2']);
  });

test.each(someOf(['merge', 'rebase']))(
  "a colleague's commit survives a push after an undone sync by %s",
  async (method) => {
    const { world, main, feat, origin } = withPull();
    const theirs = world.commit(cloneForColleague(world, origin, 'feat'));
    world.git(world.path('colleague'), 'push');
    world.commit(main);
    await world.json(feat, 'sync', '--method', method);
    for (const step of ['undo', 'redo', 'undo']) await world.json(feat, step);
    expect([(await world.lwt(feat, 'push')).code, world.head(origin, 'feat')]).toEqual([5, theirs]);
  },
);
