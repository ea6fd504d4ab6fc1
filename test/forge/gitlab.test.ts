import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';

test('a self-hosted subgroup project: issue, ship, checks, checkout and merge', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  const origin = world.origin(main);
  const url = 'ssh://git@code.example:2222/group/sub/shop.git';
  world.git(main, 'remote', 'set-url', 'origin', url);
  world.git(main, 'config', `url.${origin}.insteadOf`, url);
  world.standIn('glab');
  world.config('hosts:\n  code.example:\n    token: dummy\n', 'glab-cli/config.yml');
  const state = () =>
    JSON.parse(
      world.read('home/gitlab.json') ??
        '{"host": "code.example", "project": "group/sub/shop", "requests": []}',
    );
  const set = (change) =>
    world.write(world.path('home/gitlab.json'), JSON.stringify({ ...state(), ...change }));

  set({ pipeline: 'running' });
  const { path, branch } = await world.json(main, 'create', '--from-issue', '8');
  expect(branch).toBe('issue-8-slow-search');
  set({ head: world.commit(path, undefined, 'Index titles') });
  expect(await world.json(path, 'ship', '--draft', '--reviewer', 'someone', '--label', 'perf')).toMatchObject(
    { number: 1, state: 'draft', ci: 'pending' },
  );
  expect(state().requests).toMatchObject([
    { title: 'Draft: Index titles', target_branch: 'main', reviewer_ids: [1, 2], add_labels: 'perf' },
  ]);
  expect((await world.lwt(path, 'pr', 'merge')).stderr).toContain('!1 is a draft');

  set({ pipeline: 'success', requests: [{ ...state().requests[0], title: 'Index titles' }] });
  expect(await world.json(path, 'ci')).toMatchObject({
    state: 'passed',
    checks: [{ name: 'pipeline' }, { name: 'optional', state: 'skipped' }],
  });
  world.git(path, 'push', 'origin', 'HEAD:refs/merge-requests/1/head');
  await world.json(main, 'delete', branch, '--delete-branch');
  const again = await world.json(
    main,
    'create',
    '--from-pr',
    'https://code.example/group/sub/shop/-/merge_requests/1',
  );
  await world.json(again.path, 'pr', 'merge', '--method', 'squash');
  expect([state().requests[0], existsSync(again.path)]).toMatchObject([
    { state: 'merged', squash: true },
    false,
  ]);

  set({ isLoggedOut: true });
  expect((await world.lwt(main, 'create', '--from-issue', '8')).code).toBe(6);
});
