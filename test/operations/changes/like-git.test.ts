import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { copyOf, installHook, subjects } from '../../support/git-features.ts';
import { InProcessWorld } from '../../support/in-process.ts';
import { repositoryState } from '../../support/state.ts';
import { longTest, someOf } from '../../support/tiers.ts';

describe('absorb', () => {
  test.each(
    someOf([
      ['feat', 'ONE\ntwo\nTHREE\n'],
      ['main', 'one\ntwo\nTHREE\n'],
    ]),
  )('merges as git does when only %s names a merge driver', async (side, merged) => {
    const world = new InProcessWorld();
    const trees = world.withFeat();
    const { main, feat } = trees;
    world.git(main, 'config', 'merge.keep.driver', 'true');
    world.commit(feat, { 'README.md': 'ONE\ntwo\nthree\n' });
    world.commit(main, { 'README.md': 'one\ntwo\nTHREE\n' });
    world.commit(trees[side], { '.gitattributes': '*.md merge=keep\n' });
    const copy = copyOf(world, main);
    world.git(copy, 'merge', '--no-edit', 'feat');
    await world.json(main, 'absorb', 'feat', '--method', 'merge');
    expect([world.read(main, 'README.md'), world.head(main, 'HEAD^{tree}')]).toEqual([
      merged,
      world.head(copy, 'HEAD^{tree}'),
    ]);
  });

  test('by squash credits every author, once', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    const [ada, bo] = ['Ada <ada@example.invalid>', 'Bo <bo@example.invalid>'];
    world.commit(feat);
    for (const author of [ada, bo, ada]) {
      world.commit(feat);
      world.git(feat, 'commit', '--amend', '--no-edit', `--author=${author}`);
    }
    await world.json(main, 'absorb', 'feat', '--method', 'squash');
    const credited = world.git(
      main,
      'log',
      '-1',
      '--format=%an <%ae>%n%(trailers:key=Co-authored-by,valueonly)',
    );
    expect(credited.trim().split('\n').sort()).toEqual([ada, bo, 'Test Author <test@example.invalid>']);
  });

  test('refuses when a shallow clone hides the merge base, and its remedy works', async () => {
    const world = new InProcessWorld();
    const source = world.repository();
    world.commit(source, { retired: 'old\n' });
    world.commit(world.worktree(source, 'fix'), { fixed: '' }, 'Fix');
    world.git(source, 'rm', 'retired');
    world.git(source, 'commit', '-m', 'Retire');
    const main = world.path('shallow');
    world.git(world.root, 'clone', '--depth=1', `file://${source}`, main);
    world.git(main, 'fetch', 'origin', 'fix:fix');
    await world.json(main, 'create', 'fix');
    const before = repositoryState(world, main);
    expect(await world.lwt(main, 'absorb', 'fix')).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('git fetch --unshallow'),
    });
    expect(repositoryState(world, main)).toEqual(before);
    world.git(main, 'fetch', '--unshallow');
    await world.json(main, 'absorb', 'fix');
    expect(world.git(main, 'ls-files')).toBe('README.md\nfixed');
  });
});

describe("git's hooks", () => {
  test('a failing post-checkout is reported, and the new worktree stays', async () => {
    const world = new InProcessWorld();
    const main = world.repository();
    installHook(world, main, 'post-checkout', 'echo "something is missing" >&2; exit 1');
    expect(await world.lwt(main, 'create', 'feat')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('post-checkout'),
    });
    expect(await world.listed(main, 'feat')).toMatchObject({ branch: 'feat', missing: false, dirty: false });
  });

  test('promote runs post-checkout in both worktrees', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.commit(feat);
    installHook(
      world,
      main,
      'post-checkout',
      'echo "$(pwd -P) $(git branch --show-current)" >> "$HOME/runs"',
    );
    await world.json(main, 'promote', 'feat');
    expect(world.read('home/runs')?.split('\n')).toEqual(
      expect.arrayContaining([`${main} feat`, `${feat} main`]),
    );
  });

  test('absorb by merge runs post-merge in the target', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.commit(feat);
    installHook(world, main, 'post-merge', 'echo "$(pwd -P) $(git rev-parse HEAD)" >> "$HOME/runs"');
    await world.json(main, 'absorb', 'feat', '--method', 'merge');
    expect(world.read('home/runs')).toBe(`${main} ${world.head(main)}\n`);
  });
});

longTest('promote follows submodule.recurse, there and back', async () => {
  const world = new InProcessWorld();
  world.git(world.root, 'config', '--global', 'protocol.file.allow', 'always');
  const [library, main] = [world.repository('library'), world.repository()];
  world.git(main, 'submodule', 'add', library, 'vendor');
  world.git(main, 'commit', '-m', 'Add the library');
  world.git(main, 'config', 'submodule.recurse', 'true');
  const { path: feat } = await world.json(main, 'create', 'feat');
  const [older, newer] = [world.head(library), world.commit(library)];
  for (const path of [main, feat]) world.git(`${path}/vendor`, 'fetch');
  world.git(`${feat}/vendor`, 'checkout', newer);
  world.git(feat, 'commit', '-am', 'Update the library');
  const checkouts = () =>
    [main, feat].map((path) => [world.git(path, 'status', '-sb'), world.head(`${path}/vendor`)]);
  const start = [
    ['## main', older],
    ['## feat', newer],
  ];
  await world.json(main, 'promote', 'feat');
  expect(checkouts()).toEqual(start.toReversed());
  await world.json(main, 'promote', 'feat');
  expect(checkouts()).toEqual(start);
});

test.each(someOf(['#7 Mend the cart', 'Mend the cart\n\n#7 was about this']))(
  'a sync that is continued keeps the message %j',
  async (message) => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.commit(feat, { 'README.md': 'from feat\n' }, message);
    world.commit(main, { 'README.md': 'from main\n' });
    expect((await world.lwt(feat, 'sync')).code).toBe(3);
    world.edit(feat, { 'README.md': 'settled\n' });
    world.git(feat, 'add', 'README.md');
    expect((await world.lwt(feat, 'sync', '--continue')).code).toBe(0);
    expect(world.git(feat, 'log', '-1', '--format=%B').trim()).toBe(message);
    expect(world.head(feat, 'feat^')).toBe(world.head(main));
  },
);

test('a branch that differs from its squashed copy only in whitespace is not merged', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.commit(feat, { 'job.py': 'for item in cart:\n  add(item)\n  charge()\n' });
  world.git(main, 'merge', '--squash', 'feat');
  world.git(main, 'commit', '-m', 'Squashed');
  world.commit(feat, { 'job.py': 'for item in cart:\n  add(item)\ncharge()\n' }, 'Charge once');
  expect((await world.listed(main, 'feat')).merged).toBe(false);
  expect(await world.json(main, 'prune', '--yes')).toMatchObject({ items: [], kept: [{ name: 'feat' }] });
  expect([existsSync(feat), subjects(world, main, 'feat')[0]]).toEqual([true, 'Charge once']);
});

test('create tries again when another program has the config locked', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.origin(main);
  world.git(main, 'push', 'origin', 'main:feat');
  const [git, lock] = [world.run('sh', ['-c', 'command -v git']), `${main}/.git/config.lock`];
  // The lock is held for exactly as long as the first attempt to write the branch's settings takes.
  world.script(
    'git',
    `case "$*" in *--get*) ;; *config*branch.feat.*)
      if mkdir "$HOME/locked" 2>/dev/null; then touch ${lock}; ${git} "$@"; code=$?; rm ${lock}; exit $code; fi
    esac
    exec ${git} "$@"`,
  );
  expect((await world.lwt(main, 'create', 'feat')).code).toBe(0);
  expect(existsSync(world.path('home/locked'))).toBe(true);
  expect((await world.listed(main, 'feat')).upstream).toBe('origin/feat');
});

test('a squash credits an author who has signed off, and takes a message of any length', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const author = 'Other <other@example.com>';
  world.write(world.path('message'), `Long\n\n${'word\n'.repeat(40_000)}\nSigned-off-by: ${author}\n`);
  world.commit(feat);
  world.git(feat, 'commit', '--amend', `--author=${author}`, '--file', world.path('message'));
  await world.json(main, 'absorb', 'feat', '--method', 'squash');
  expect(world.git(main, 'log', '-1', '--format=%(trailers:key=Co-authored-by,valueonly)').trim()).toBe(
    author,
  );
});
