import { existsSync, readlinkSync, renameSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gitHas, subjects } from '../../support/git-features.ts';
import { InProcessWorld } from '../../support/in-process.ts';
import { filesIn, repositoryState } from '../../support/state.ts';
import { someOf } from '../../support/tiers.ts';
import type { World } from '../../support/world.ts';

function partialClone(world: World) {
  const source = world.repository('source');
  world.commit(world.worktree(source, 'remote-only'), { large: 'not fetched yet\n' });
  world.git(source, 'config', 'uploadpack.allowFilter', 'true');
  world.git(world.root, 'clone', '--filter=blob:none', `file://${source}`, 'shop');
  return world.path('shop');
}

function encrypted(world: World) {
  const main = world.repository();
  world.run('git-crypt', ['init'], { cwd: main });
  world.commit(main, { '.gitattributes': 'app/** filter=git-crypt diff=git-crypt\n' });
  world.commit(main, { 'app/secret': 'readable\n' });
  return main;
}

/** Each makes a repository, and returns the folder to run in and, if that is another, the one with the files. */
const KINDS: Record<string, (world: World) => string[]> = {
  'SHA-256'(world) {
    world.env.GIT_DEFAULT_HASH = 'sha256';
    return [world.repository()];
  },
  reftable(world) {
    world.env.GIT_DEFAULT_REF_FORMAT = 'reftable';
    return [world.repository()];
  },
  'a sparse checkout with per-worktree config'(world) {
    const main = world.repository();
    world.commit(main, { 'app/in': '', 'manual/out': '' });
    world.git(main, 'config', 'extensions.worktreeConfig', 'true');
    world.git(main, 'sparse-checkout', 'set', '--cone', 'app');
    return [main];
  },
  'a partial clone': (world) => [partialClone(world)],
  'core.worktree'(world) {
    const [main, files] = [world.repository(), world.folder('files')];
    renameSync(`${main}/README.md`, `${files}/README.md`);
    world.git(main, 'config', 'core.worktree', files);
    return [main, files];
  },
  'git-crypt': (world) => [encrypted(world)],
};

for (const [kind, make] of someOf(Object.entries(KINDS), 2)) {
  test.runIf(kind !== 'reftable' || gitHas.reftable)(`a worktree's whole life, with ${kind}`, async () => {
    const world = new InProcessWorld();
    const [main, files = main] = make(world);
    const state = () => ({ ...repositoryState(world, main), files: filesIn(files) });
    expect(await world.json(main, 'list')).toMatchObject([{ is_main: true, missing: false, dirty: false }]);
    const { path: feat } = await world.json(main, 'create', 'feat');
    expect(filesIn(feat)).toEqual(filesIn(files));

    world.commit(feat, { 'app/ours': 'ours\n' }, 'Ours');
    world.edit(files, { 'app/newer': 'newer\n' });
    world.git(main, 'add', '--all');
    world.git(main, 'commit', '-m', 'Newer');
    expect(await world.json(feat, 'sync')).toMatchObject([{ branch: 'feat', outcome: 'rebased' }]);
    expect(subjects(world, feat).slice(0, 2)).toEqual(['Ours', 'Newer']);
    const [synced, tip, content] = [state(), world.head(feat), filesIn(feat)];

    await world.json(main, 'absorb', 'feat');
    expect([world.head(main), filesIn(files), world.git(main, 'status', '-s')]).toEqual([tip, content, '']);
    const absorbed = state();
    await world.json(main, 'undo');
    expect(state()).toEqual(synced);
    await world.json(main, 'redo');
    expect(state()).toEqual(absorbed);
    await world.json(main, 'undo');
    expect(state()).toEqual(synced);

    world.edit(feat, { 'app/ours': 'staged\n', 'app/draft': 'untracked\n' });
    world.git(feat, 'add', 'app/ours');
    const dirty = state();
    await world.json(main, 'delete', 'feat', '--force', '--delete-branch');
    expect(existsSync(feat)).toBe(false);
    world.git(main, 'gc', '--prune=now', '--quiet');
    await world.json(main, 'undo');
    expect([state(), world.git(feat, 'cat-file', '--filters', ':app/ours')]).toEqual([dirty, 'staged']);
  });
}

test('with git-crypt, a new worktree reads plain text and commits encrypted text', async () => {
  const world = new InProcessWorld();
  const { path } = await world.json(encrypted(world), 'create', 'feat');
  expect(world.read(path, 'app/secret')).toBe('readable\n');
  world.commit(path, { 'app/secret': 'changed\n' });
  expect(world.git(path, 'cat-file', 'blob', 'HEAD:app/secret')).toMatch(/^\0GITCRYPT\0/);
});

test('--offline fetches no missing object of a partial clone, and says so', async () => {
  const world = new InProcessWorld();
  const main = partialClone(world);
  const objects = () => world.git(main, 'rev-list', '--objects', '--remotes', '--missing=print');
  const before = [objects(), repositoryState(world, main)];
  const { code, stderr } = await world.lwt(main, 'create', 'remote-only', '--offline');
  expect([objects(), repositoryState(world, main)]).toEqual(before);
  expect([code === 0, stderr]).toEqual([false, expect.stringContaining('--offline')]);
  const { path } = await world.json(main, 'create', 'remote-only');
  expect(world.read(path, 'large')).toBe('not fetched yet\n');
});

describe('bare repositories', () => {
  test('in a plain bare clone, doctor misses the refspec and sync fetches all the same', async () => {
    const world = new InProcessWorld();
    const [source, bare] = [world.repository(), world.path('bare.git')];
    world.git(world.root, 'clone', '--bare', source, bare);
    await world.json(bare, 'switch', 'main');
    const { path } = await world.json(bare, 'create', 'feat');
    world.commit(path, undefined, 'Ours');
    world.commit(source, undefined, 'Newer');
    const doctor = await world.lwt(bare, 'doctor');
    await world.json(bare, 'sync', 'feat');
    expect(subjects(world, path)).toEqual(['Ours', 'Newer', 'First commit']);
    expect(doctor.stdout).toContain('refspec');
  });

  test('a sparse checkout does not make the bare repository look like a worktree', async () => {
    const world = new InProcessWorld();
    const source = world.repository();
    world.commit(source, { 'app/in': '', 'manual/out': '' });
    const { path: main } = await world.json(world.root, 'clone', source, 'project');
    world.git(main, 'sparse-checkout', 'set', '--cone', 'app');
    const { path: feat } = await world.json(main, 'create', 'feat');
    const tip = world.commit(feat, { 'app/ours': 'ours\n' });
    expect((await world.json(main, 'list')).map(({ path }) => path).sort()).toEqual([feat, main].sort());
    expect((await world.json(feat, 'switch', 'main')).path).toBe(main);
    await world.json(main, 'absorb', 'feat');
    expect([world.head(main), world.read(main, 'app/ours')]).toEqual([tip, 'ours\n']);
  });

  test.runIf(gitHas.reftable)('clone makes its first worktree with reftable too', async () => {
    const world = new InProcessWorld();
    const source = world.repository();
    world.env.GIT_DEFAULT_REF_FORMAT = 'reftable';
    await world.json(world.root, 'clone', source, 'project');
    expect(world.read('project/main/README.md')).toBe('one\ntwo\nthree\n');
    expect(world.git(world.path('project/main'), 'status', '-sb')).toBe('## main...origin/main');
  });
});

describe('broken links', () => {
  const moved = (folder: string) => (world: World, main: string) => {
    const place = (root: string) => (folder === 'inside' ? `${root}/.trees/feat` : world.path('trees/feat'));
    world.write(`${main}/.git/info/exclude`, '.trees\n');
    world.git(main, 'worktree', 'add', '-b', 'feat', place(main));
    renameSync(main, world.path('moved'));
    return [world.path('moved'), place(world.path('moved'))];
  };
  const unlinked = (world: World, main: string) => {
    const feat = world.worktree(main, 'feat');
    rmSync(`${feat}/.git`);
    return [main, feat];
  };

  test.each([
    ['a worktree outside a repository that was moved', moved('outside')],
    ['a worktree inside a repository that was moved', moved('inside')],
    ['a worktree that lost its .git file', unlinked],
  ])('%s is reported, survives prune, and is mended by repair', async (_, damage) => {
    const world = new InProcessWorld();
    const [main, feat] = damage(world, world.repository());
    world.edit(feat, { 'draft.txt': 'mine\n' });
    for (const args of [['list'], ['doctor'], ['switch', 'feat']]) {
      const { stdout, stderr } = await world.lwt(main, ...args);
      expect(stdout + stderr, args[0]).toContain('lwt repair');
    }
    expect((await world.json(main, 'prune', '--yes')).items).toEqual([]);
    await world.json(main, 'repair');
    expect(world.git(feat, 'status', '-sb')).toBe('## feat\n?? draft.txt');
    expect(await world.listed(main, 'feat')).toMatchObject({ path: feat, missing: false, untracked: 1 });
  });

  test.each(['delete feat', 'prune --yes'])(
    "%s clears a stale record of the main worktree's own path, and leaves the files",
    async (command) => {
      const world = new InProcessWorld();
      const { main, feat: reused } = world.withFeat();
      rmSync(reused, { recursive: true });
      renameSync(main, reused);
      const files = filesIn(reused);
      await world.json(reused, ...command.split(' '));
      expect(world.git(reused, 'worktree', 'list', '--porcelain').match(/^branch .*/gm)).toEqual([
        'branch refs/heads/main',
      ]);
      expect([filesIn(reused), world.git(reused, 'status', '-sb')]).toEqual([files, '## main']);
    },
  );

  test.runIf(gitHas.relativePaths)('rename, move and restore keep links relative', async () => {
    const world = new InProcessWorld();
    const main = world.repository();
    world.git(main, 'config', 'worktree.useRelativePaths', 'true');
    world.config(`worktree_dir: ${main}/.trees`);
    for (const name of ['a', 'b', 'c']) await world.json(main, 'create', name);
    await world.json(main, 'delete', 'c');
    const paths = [
      await world.json(main, 'rename', 'a', 'renamed'),
      await world.json(main, 'move', 'b', `${main}/elsewhere`),
      await world.json(main, 'trash', 'restore', 'c'),
    ].map(({ path }) => path.replace(main, world.path('moved')));
    renameSync(main, world.path('moved'));
    expect(world.git(world.path('moved'), 'worktree', 'list')).not.toContain('prunable');
    expect(paths.map((path) => world.git(path, 'branch', '--show-current'))).toEqual(['renamed', 'b', 'c']);
  });
});

test("a branch's exact name wins over another worktree's folder of that name", async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const other = world.worktree(main, 'ada/feat', 'ada/feat');
  expect((await world.json(main, 'switch', 'feat')).path).toBe(feat);
  expect((await world.json(main, 'switch', 'ada/feat')).path).toBe(other);
});

test('the link to a shared folder is no change, though only folders of its name are ignored', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { '.gitignore': 'packages/\n' });
  world.edit(main, { 'packages/one': 'shared\n' });
  world.config('symlink: [packages]');
  const { path } = await world.json(main, 'create', 'feat');
  expect([readlinkSync(`${path}/packages`), world.git(path, 'status', '-s')]).toEqual([
    `${main}/packages`,
    '',
  ]);
  const tip = world.commit(path);
  await world.json(main, 'absorb', 'feat');
  expect([world.head(main), world.read(main, 'packages/one')]).toEqual([tip, 'shared\n']);
});
