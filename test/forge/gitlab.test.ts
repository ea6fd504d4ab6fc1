import { expect, test } from 'vitest';
import { hostedOn } from '../support/scenes/forges.ts';
import { longTest } from '../support/tiers.ts';

test("checks are the head's own, a manual job blocks, and an optional one does not", async () => {
  const { world, feat, forge } = await hostedOn('GitLab');
  await world.json(feat, 'ship', '--reviewer', 'someone', '--label', 'perf');
  expect(forge.pulls).toMatchObject([{ reviewers: [1, 2], labels: ['perf'] }]);
  expect(await world.json(feat, 'ci')).toMatchObject({ state: null, checks: [] });
  forge.checks = [{ name: 'optional', conclusion: 'FAILURE', isOptional: true }];
  expect(await world.json(feat, 'ci')).toMatchObject({
    state: 'passed',
    checks: [{ name: 'pipeline' }, { state: 'skipped' }],
  });
  forge.checks.push({ name: 'deploy', conclusion: 'ACTION_REQUIRED' });
  expect(await world.lwt(feat, 'ci', '--watch')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/blocked +deploy/),
  });
  expect(await world.lwt(feat, 'pr', 'merge')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('deploy is blocked'),
  });
});

longTest('an issue and a merge request are checked out, until the login has gone', async () => {
  const { world, main, feat, forge } = await hostedOn('GitLab');
  forge.addIssue({ title: 'Slow Search' });
  expect(await world.json(main, 'create', '--from-issue', '1')).toMatchObject({
    branch: 'issue-1-slow-search',
  });
  world.git(feat, 'push', 'origin', 'HEAD:refs/heads/theirs', 'HEAD:refs/merge-requests/1/head');
  forge.addPull({ headRefName: 'theirs' });
  const { path } = await world.json(
    main,
    'create',
    '--from-pr',
    'https://code.example/group/sub/shop/-/merge_requests/1',
  );
  expect(world.head(path)).toBe(world.head(feat));
  forge.isLoggedOut = true;
  expect((await world.lwt(main, 'create', '--from-issue', '1')).code).toBe(6);
});

test('glab 1.73 to 1.79, which warn on stdout about NO_PROMPT, are understood', async () => {
  const { world, feat, forge } = await hostedOn('GitLab', false);
  await world.json(feat, 'ship');
  expect(forge.pulls).toMatchObject([{ title: 'Add a feature', headRefName: 'feat' }]);
});
