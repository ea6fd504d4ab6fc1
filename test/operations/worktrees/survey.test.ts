import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import type { World } from '../../support/world.ts';

const pathsFrom = async (world: World, cwd: string) =>
  (await world.json(cwd, 'list')).map(({ path }) => path);

describe('the same list from every place in a repository', () => {
  test('main, a linked worktree, a subfolder, .git and a link', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    symlinkSync(feat, world.path('link'));
    const places = [
      main,
      feat,
      world.folder('trees/feat/sub/dir'),
      join(main, '.git'),
      join(main, '.git/worktrees/feat'),
    ];
    for (const place of places) expect(await pathsFrom(world, place)).toEqual([main, feat]);
    expect(await world.json(world.root, 'list', '--repo', 'link')).toMatchObject([
      { path: main, is_main: true, is_current: false },
      { path: feat, is_main: false, is_current: true },
    ]);
  });

  test('a bare clone, and .bare beside a .git file', async () => {
    const world = new InProcessWorld();
    const source = world.repository();
    for (const bare of [world.path('bare.git'), world.path('project/.bare')]) {
      world.git(world.root, 'clone', '--bare', source, bare);
      expect(await pathsFrom(world, bare)).toEqual([]);
      world.git(bare, 'worktree', 'add', `${bare}-main`, 'main');
      expect(await pathsFrom(world, bare)).toEqual([`${bare}-main`]);
      expect(await pathsFrom(world, `${bare}-main`)).toEqual([`${bare}-main`]);
      expect(await world.json(bare, 'switch', '^')).toMatchObject({ path: `${bare}-main` });
    }
    world.write(world.path('project/.git'), 'gitdir: ./.bare\n');
    expect(await pathsFrom(world, world.path('project'))).toEqual([world.path('project/.bare-main')]);
  });

  test('a submodule', async () => {
    const world = new InProcessWorld();
    const parent = world.repository();
    world.git(parent, '-c', 'protocol.file.allow=always', 'submodule', 'add', world.repository('lib'), 'lib');
    const inner = join(parent, 'lib');
    const feat = world.worktree(inner, 'feat');
    for (const place of [inner, feat, join(parent, '.git/modules/lib')])
      expect(await pathsFrom(world, place)).toEqual([inner, feat]);
  });

  test('a separate git dir', async () => {
    const world = new InProcessWorld();
    const main = world.path('work');
    world.git(world.root, 'init', '--separate-git-dir', world.path('store'), main);
    world.commit(main);
    const feat = world.worktree(main, 'feat');
    for (const place of [main, feat, world.path('store')])
      expect(await pathsFrom(world, place)).toEqual([main, feat]);
  });

  test('GIT_DIR from a calling hook does not redirect it', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    const env = { GIT_DIR: join(world.repository('other'), '.git'), GIT_INDEX_FILE: '/nowhere' };
    const { stdout } = await world.start(main, ['list', '--json'], { env }).done;
    expect(JSON.parse(stdout)).toMatchObject([
      { path: main, dirty: false },
      { path: feat, dirty: false },
    ]);
  });
});

describe('unusual histories open without an error', () => {
  test('default branch trunk, with the main worktree on another branch', async () => {
    const world = new InProcessWorld();
    const main = world.repository('shop', 'trunk');
    world.commit(world.worktree(main, 'feat'));
    world.commit(main);
    world.git(main, 'switch', '-c', 'elsewhere', 'HEAD~');
    expect(await world.listed(main, 'feat')).toMatchObject({ base_ahead: 1, base_behind: 1, upstream: null });
  });

  test("the remote's default branch wins over a usual name", async () => {
    const world = new InProcessWorld();
    const source = world.repository('source', 'develop');
    world.git(source, 'branch', 'main');
    world.commit(source);
    world.git(world.root, 'clone', source, 'clone');
    const clone = world.path('clone');
    world.worktree(clone, 'old', 'main', 'origin/main');
    expect(await world.listed(clone, 'old')).toMatchObject({ base_behind: 1 });
  });

  test('a shallow clone, and unrelated histories', async () => {
    const world = new InProcessWorld();
    const source = world.repository('source');
    world.commit(source);
    world.git(world.root, 'clone', '--depth=1', `file://${source}`, 'shallow');
    const main = world.path('shallow');
    const orphan = world.worktree(main, 'orphan');
    world.git(orphan, 'checkout', '--orphan', 'pages');
    world.commit(orphan);
    expect(await world.listed(main, 'orphan')).toMatchObject({
      base_ahead: 1,
      base_behind: 1,
      merged: false,
      error: null,
    });
    world.git(main, 'fetch', '--unshallow');
    expect(await world.listed(main, 'orphan')).toMatchObject({ base_behind: 2 });
  });
});

test('a tag does not shadow a branch of the same name', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.git(main, 'tag', 'main');
  world.git(main, 'tag', 'feat');
  world.commit(main);
  const head = world.commit(feat);
  expect(await world.listed(main, 'feat')).toMatchObject({
    branch: 'feat',
    head,
    base_ahead: 1,
    base_behind: 1,
  });
});

test("the user's git config and locale change nothing", async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.origin(main);
  world.commit(main);
  world.commit(feat, undefined, 'Grüße');
  world.git(feat, 'mv', 'README.md', 'LIESMICH.md');
  world.edit(feat, { 'dir/ä': '', 'dir/b': '' });
  const before = await world.json(main, 'list');
  expect(before).toMatchObject([
    { ahead: 1, behind: 0 },
    { staged: 1, untracked: 2 },
  ]);
  const settings = {
    'color.ui': 'always',
    'status.showUntrackedFiles': 'no',
    'status.renames': 'false',
    'status.aheadBehind': 'false',
    'status.showStash': 'true',
    'log.showSignature': 'true',
    'log.decorate': 'full',
    'format.pretty': 'fuller',
    'i18n.logOutputEncoding': 'UTF-16',
    'diff.noprefix': 'true',
    'diff.external': 'false',
    'core.abbrev': '20',
    'core.pager': 'false',
    'safe.bareRepository': 'explicit',
    'init.defaultBranch': 'feat',
  };
  for (const setting of Object.entries(settings)) world.git(main, 'config', '--global', ...setting);
  rmSync(join(main, '.git/lwt'), { recursive: true });
  Object.assign(world.env, {
    LANGUAGE: 'de',
    LC_ALL: 'de_DE.UTF-8',
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: 'core.editor',
    GIT_CONFIG_VALUE_0: 'x',
    GIT_SSH_COMMAND: 'ssh',
    GIT_PAGER: 'cat',
    EDITOR: 'vi',
  });
  const after = await world.lwt(main, 'list', '--json');
  expect({ listed: JSON.parse(after.stdout), stderr: after.stderr }).toEqual({ listed: before, stderr: '' });
  expect((await world.lwt(world.home, 'list')).code).toBe(4);
});

test('one corrupt index among many worktrees spoils only its own row', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  for (let index = 10; index < 34; index++)
    world.edit(world.worktree(main, `w${index}`), { [`own-${index}`]: '', ...(index % 2 && { odd: '' }) });
  world.write(join(main, '.git/worktrees/w12/index'), 'garbage');
  const listed = (await world.json(main, 'list')).slice(1);
  expect(listed.map(({ untracked }) => untracked)).toEqual(
    listed.map((_, index) => (index === 2 ? null : 1 + (index % 2))),
  );
  expect(listed[2]).toMatchObject({ dirty: null, error: expect.stringContaining('index') });
});

test('git older than 2.36 lists the same worktrees', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.git(main, 'worktree', 'lock', '--reason', 'two\nlines', world.worktree(main, 'new\nline', 'odd'));
  world.git(world.worktree(main, 'loose'), 'switch', '--detach');
  const expected = await world.json(main, 'list');
  const git = world.run('sh', ['-c', 'command -v git']);
  world.script('git', `case "$*" in *"worktree list"*-z*) exit 129;; esac\nexec ${git} "$@"`);
  expect(await world.json(main, 'list')).toEqual(expected);
});
