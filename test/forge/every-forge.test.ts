import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORGES, hostedOn } from '../support/scenes/forges.ts';
import { someOf } from '../support/tiers.ts';

const names = Object.keys(FORGES);

test.each(names)(
  '%s: a stack is shipped, shown and merged in order, and main gets all of it',
  async (name) => {
    const { world, main, feat, forge, origin, configure } = await hostedOn(name);
    const { path: child } = await world.json(main, 'create', 'child', '--from-branch', 'feat');
    world.commit(child, { feature: 'two\n' });
    await world.json(child, 'ship', '--stack');
    forge.checks = ['lint', 'types', 'test'].map((check) => ({ name: check, conclusion: 'SUCCESS' }));
    expect(await world.json(main, 'stack', 'status', 'feat')).toMatchObject([
      { name: 'feat', pr: { number: 1, base: 'main', mergeability: 'mergeable', added: 1, deleted: 0 } },
      { name: 'child', pr: { number: 2, base: 'feat', added: 1, deleted: 1 } },
    ]);
    forge.methods = ['squash'];
    configure('delete_remote_branch: true');
    expect(await world.json(main, 'pr', 'merge', 'feat', '--stack')).toMatchObject([
      { state: 'merged' },
      { state: 'merged', base: 'main' },
    ]);
    expect([
      world.git(origin, 'show', 'main:feature'),
      world.git(origin, 'branch'),
      existsSync(feat),
      existsSync(child),
    ]).toEqual(['two', '* main', false, false]);
  },
);

test.each(someOf(names))(
  '%s: text stays text, a draft becomes ready, and a failed check or a refusal merges nothing',
  async (name) => {
    const { world, main, feat, forge, configure } = await hostedOn(name);
    const title = '@file $(touch p) "q" \\';
    configure('ship_draft: true\npr_text_command: printf "Drafted\\n\\nFrom "; head -n 1');
    await world.json(feat, 'ship', '--title', title);
    expect(forge.pulls).toMatchObject([{ title, body: 'From Add a feature', isDraft: true }]);
    expect((await world.lwt(feat, 'pr', 'merge')).stderr).toContain('1 is a draft');
    expect(await world.json(feat, 'ship', '--ready')).toMatchObject({ state: 'open', title, created: false });
    forge.checks = [
      { name: 'a', conclusion: 'SUCCESS' },
      { name: 'b', conclusion: 'SUCCESS' },
      { name: 'e2e-timeout', conclusion: 'FAILURE' },
    ];
    expect(await world.lwt(main, 'ci', '--all')).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/feat +failed .*e2e-timeout/),
    });
    expect(await world.lwt(feat, 'pr', 'merge')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('e2e-timeout is failed'),
    });
    forge.checks = [];
    forge.pulls[0].refusal = 'Rule violations found\n\nThe check e2e-timeout is expected.';
    const { code, stderr } = await world.lwt(feat, 'pr', 'merge');
    expect([code, forge.pulls[0].state, existsSync(feat)]).toEqual([5, 'OPEN', true]);
    expect(stderr).toContain(
      name === 'GitLab' ? 'does not let you merge' : 'The check e2e-timeout is expected',
    );
  },
);

test.each(someOf(names, 2))(
  '%s: a read is retried, and a write that got no answer is not repeated',
  async (name) => {
    const { world, feat, forge } = await hostedOn(name);
    const isCreation = ({ method, url }) => method === 'POST' && !url.endsWith('graphql');
    forge.failNext(isCreation, 502, { isCarriedOut: true });
    expect(await world.json(feat, 'ship')).toMatchObject({ number: 1 });
    expect(forge.requests.filter(isCreation)).toHaveLength(1);
    forge.failNext(() => true, 502);
    expect(await world.json(feat, 'pr', 'status')).toMatchObject([{ stale: false }]);
    forge.failNext(() => true, 429, { headers: { 'retry-after': '120' } });
    expect(await world.lwt(feat, 'pr', 'status')).toMatchObject({
      code: 8,
      stderr: expect.stringContaining('Try again in 120 s'),
    });
    forge.failNext(() => true, 401);
    expect((await world.lwt(feat, 'pr', 'status')).code).toBe(6);
  },
);

test.each(someOf(['GitHub', 'GitLab', 'Bitbucket']))(
  '%s: --no-wait leaves the merge to the forge, where it can do that',
  async (name) => {
    const { world, feat, forge } = await hostedOn(name);
    await world.json(feat, 'ship');
    forge.checks = [{ name: 'test', status: 'IN_PROGRESS' }];
    const { code } = await world.lwt(feat, 'pr', 'merge', '--no-wait');
    expect([code, forge.pulls[0].isScheduled, forge.pulls[0].state, existsSync(feat)]).toEqual([
      ...(name === 'Bitbucket' ? [5, undefined] : [0, true]),
      'OPEN',
      true,
    ]);
  },
);

test.each(someOf(['GitHub', 'GitLab']))(
  '%s: an issue is created, started, and moved along by the work',
  async (name) => {
    const { world, main, forge, configure } = await hostedOn(name);
    configure('issue_on_create: doing\nissue_on_ship: in review\nissue_on_merge: closed');
    const { worktree } = await world.json(main, 'issue', 'create', 'Slow search', '--start');
    expect((await world.json(main, 'issue', 'board')).columns).toMatchObject([
      { issues: [] },
      { name: 'doing', issues: [{ id: '1', worktree: 'issue-1-slow-search' }] },
      { issues: [] },
    ]);
    world.commit(worktree.path);
    await world.json(worktree.path, 'ship');
    expect(forge.issues).toMatchObject([{ labels: ['in review'], state: 'OPEN' }]);
    await world.json(worktree.path, 'pr', 'merge');
    expect(forge.issues).toMatchObject([{ labels: [], state: 'CLOSED' }]);
  },
);

test('Bitbucket: a pull request is checked out from its branch', async () => {
  const { world, main, feat, forge } = await hostedOn('Bitbucket');
  world.git(feat, 'push', 'origin', 'HEAD:refs/heads/theirs');
  forge.addPull({ headRefName: 'theirs' });
  const { path, branch } = await world.json(
    main,
    'create',
    '--from-pr',
    'https://bitbucket.org/acme/shop/pull-requests/1',
  );
  expect([branch, world.head(path)]).toEqual(['theirs', world.head(feat)]);
});
