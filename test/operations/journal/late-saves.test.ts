import { existsSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { installHook } from '../../support/git-features.ts';
import { InProcessWorld } from '../../support/in-process.ts';
import { withWriter } from '../../support/scenes/late-writer.ts';
import { repositoryState } from '../../support/state.ts';
import { someOf } from '../../support/tiers.ts';

describe('work that arrives after lwt has looked', () => {
  const removals = [
    'delete feat',
    'delete feat --force',
    'delete feat --purge',
    'delete feat --force --purge',
    'absorb feat',
    'absorb feat --force',
    'prune --yes',
  ];
  test.each(
    someOf(
      [
        ...removals.map((command) => [command, 'draft.txt', 'late\n']),
        ...['delete feat --force', 'absorb feat'].map((command) => [command, 'plan.txt', 'first\nlate\n']),
      ],
      2,
    ),
  )('%s refuses when %s is saved meanwhile', async (command, file, content) => {
    const { world, main, feat } = withWriter(`echo late >> ${file}`);
    if (command.startsWith('prune')) world.git(main, 'merge', 'feat');
    const { refs, records } = repositoryState(world, main);
    expect(await world.lwt(main, ...command.split(' '))).toMatchObject({
      code: 5,
      stderr: expect.stringContaining(file),
    });
    expect(world.read(feat, file)).toBe(content);
    expect(repositoryState(world, main)).toMatchObject({ refs, records });
  });

  test('--force covers the changes that were there, and not a later save of the same file', async () => {
    const { world, main, feat } = withWriter('echo late >> plan.txt');
    world.edit(feat, { 'plan.txt': 'early\n' });
    expect(await world.lwt(main, 'delete', 'feat', '--force', '--purge')).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('plan.txt'),
    });
    expect(world.read(feat, 'plan.txt')).toBe('early\nlate\n');
  });

  test.each(someOf(['delete feat --force --delete-branch --purge', 'absorb feat']))(
    '%s refuses when a commit is made meanwhile',
    async (command) => {
      const { world, main, feat } = withWriter('echo late >> plan.txt && git commit -qam Late');
      const start = world.head(main);
      expect((await world.lwt(main, ...command.split(' '))).code).toBe(5);
      expect([world.git(feat, 'log', '-1', '--format=%s'), world.head(main)]).toEqual(['Late', start]);
    },
  );

  test.each(
    someOf([
      ['any ref', '.'],
      ['the target branch', ' refs/heads/main$'],
    ]),
  )('a save in the target, just as absorb moves %s, stays in its file', async (_, pattern) => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    const [start, tip] = [world.head(main), world.commit(feat, { 'README.md': 'absorbed\n' })];
    const save = `mkdir "$HOME/saved" 2>/dev/null && echo late >> ${main}/README.md`;
    installHook(
      world,
      main,
      'reference-transaction',
      `grep -q '${pattern}' && [ "$1" = committed ] && ${save}\nexit 0`,
    );
    const { code } = await world.lwt(main, 'absorb', 'feat');
    // The save came either before the file was replaced or after it.
    expect([
      [5, start, 'one\ntwo\nthree\nlate\n', true],
      [0, tip, 'absorbed\nlate\n', false],
    ]).toContainEqual([code, world.head(main), world.read(main, 'README.md'), existsSync(feat)]);
  });
});

test.each(
  someOf(
    [
      ['would conflict', { 'README.md': 'from main\n' }],
      ['is clean', { other: '' }],
    ],
    2,
  ),
)('a sync that %s skips a branch whose ignored file it would overwrite', async (_, files) => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.commit(feat, { '.gitignore': 'local.ini\n', 'README.md': 'from feat\n' });
  world.edit(feat, { 'local.ini': 'mine\n' });
  world.commit(main, { ...files, 'local.ini': 'sample\n' });
  const before = repositoryState(world, main);
  const { stdout } = await world.lwt(main, 'sync', 'feat', '--json');
  expect(repositoryState(world, main)).toEqual(before);
  expect(JSON.parse(stdout)).toMatchObject([
    { branch: 'feat', outcome: 'skipped', detail: expect.stringContaining('local.ini') },
  ]);
});

test('an undo that meets a locked index changes nothing, and the next one checks afresh', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.commit(feat, { 'README.md': 'absorbed\n', added: 'absorbed\n' });
  await world.json(main, 'absorb', 'feat');
  const absorbed = repositoryState(world, main);
  const lock = world.write(`${main}/.git/index.lock`, '');
  const { code, stderr } = await world.lwt(main, 'undo');
  rmSync(lock);
  expect(repositoryState(world, main)).toEqual(absorbed);
  expect([code === 0, stderr]).toEqual([false, expect.stringContaining('lock')]);

  world.commit(main, { added: 'committed since\n' });
  world.edit(main, { added: 'edited since\n' });
  const newer = repositoryState(world, main);
  expect((await world.lwt(main, 'undo')).code).toBe(5);
  expect(repositoryState(world, main)).toEqual(newer);
});

describe('after a crash', () => {
  /** An absorb that was killed while git wrote the files of the main worktree. `earlier` was created before. */
  async function interrupted() {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.commit(feat, { 'README.md': 'absorbed\n', 'model.bin': 'absorbed\n' });
    await world.json(main, 'create', 'earlier');
    const filter = world.script(
      'deadly-filter',
      `if [ "$(pwd -P)" = ${main} ] && [ ! -e "$HOME/git.pid" ]; then
        echo $PPID > "$HOME/git.pid"; kill -9 "$(cat "$HOME/lwt.pid")"
      fi
      exec cat`,
    );
    world.write(`${main}/.git/info/attributes`, '*.bin filter=deadly\n');
    world.git(main, 'config', 'filter.deadly.smudge', filter);
    const before = repositoryState(world, main);
    const { child, done } = world.start(main, ['absorb', 'feat']);
    world.write(world.path('home/lwt.pid'), String(child.pid));
    expect((await done).code).toBeNull();
    const stateOfGit = () => world.run('sh', ['-c', 'ps -o stat= -p "$(cat "$HOME/git.pid")"; true']).trim();
    await expect.poll(stateOfGit).toMatch(/^(Z.*)?$/);
    return { world, main, before };
  }

  test('reading only warns, and undo takes back the interrupted operation and no other', async () => {
    const { world, main, before } = await interrupted();
    const halfway = repositoryState(world, main);
    for (const args of [['list'], ['log'], ['switch', 'earlier']]) {
      const { code, stderr } = await world.lwt(main, ...args);
      expect(repositoryState(world, main)).toEqual(halfway);
      expect([code, stderr]).toEqual([0, expect.stringMatching(/"absorb feat.*" was interrupted/)]);
    }
    expect((await world.lwt(main, 'undo')).code).toBe(0);
    expect(repositoryState(world, main)).toEqual(before);
  });

  test('a command that changes something recovers first', async () => {
    const { world, main, before } = await interrupted();
    await world.json(main, 'lock', 'earlier');
    await world.json(main, 'unlock', 'earlier');
    expect(repositoryState(world, main)).toEqual(before);
  });

  test('work done since is rolled back neither by reading nor by undo', async () => {
    const { world, main } = await interrupted();
    world.git(main, 'reset', '--hard');
    world.commit(main, { 'README.md': 'committed since\n' });
    world.edit(main, { 'model.bin': 'edited since\n' });
    const newer = repositoryState(world, main);
    expect((await world.lwt(main, 'list')).code).toBe(0);
    expect(repositoryState(world, main)).toEqual(newer);
    expect((await world.lwt(main, 'undo')).code).toBe(5);
    expect(repositoryState(world, main)).toEqual(newer);
  });
});

test('a save that git overwrites, having checked the file a moment before, is put back', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { a: 'old\n', z: 'old\n' });
  world.commit(world.worktree(main, 'feat'), { a: 'new\n', z: 'new\n' });
  const head = world.head(main);
  // Git filters `a` after it has checked `z`, and before it writes it.
  world.write(`${main}/.git/info/attributes`, 'a filter=saving\n');
  world.git(main, 'config', 'filter.saving.smudge', 'echo late >> z; cat');
  expect(await world.lwt(main, 'absorb', 'feat')).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('z in shop'),
  });
  expect([world.head(main), world.read(main, 'a'), world.read(main, 'z')]).toEqual([
    head,
    'old\n',
    'old\nlate\n',
  ]);
});

test('an ignored file that appears while a sync waits stops it, and aborting keeps one that git overwrites', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { '.gitignore': '*.env\n' });
  const feat = world.worktree(main, 'feat');
  world.commit(feat, { 'README.md': 'feat\n' });
  world.edit(feat, { 'later.env': 'committed\n' });
  world.git(feat, 'add', '--force', 'later.env');
  world.git(feat, 'commit', '-m', 'Later');
  world.commit(main, { 'README.md': 'main\n' });
  expect((await world.lwt(feat, 'sync')).code).toBe(3);
  world.edit(feat, { 'README.md': 'both\n', 'later.env': 'mine\n' });
  world.git(feat, 'add', 'README.md');
  expect(await world.lwt(feat, 'sync', '--continue')).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('later.env'),
  });
  const [, kept] = / are in (.*)\.\n/.exec((await world.lwt(feat, 'sync', '--abort')).stderr);
  expect([world.read(kept, 'later.env'), world.read(feat, 'later.env')]).toEqual(['mine\n', 'committed\n']);
});

describe('work inside a submodule', () => {
  function withSubmodule() {
    const world = new InProcessWorld();
    const main = world.repository();
    world.git(main, 'config', '--global', 'protocol.file.allow', 'always');
    world.git(main, 'submodule', 'add', world.repository('library'), 'lib');
    world.git(main, 'commit', '-m', 'Add lib');
    const feat = world.worktree(main, 'feat');
    world.git(feat, 'submodule', 'update', '--init');
    return { world, main, feat };
  }

  test.each(someOf(['lib', 'nested']))(
    'a save in %s, which was changed already, stops a forced purge',
    async (inner) => {
      const { world, main, feat } = withSubmodule();
      world.git(feat, 'init', 'nested');
      world.edit(feat, { [`${inner}/early`]: '' });
      world.config(`terminate_commands: ["echo late > ${inner}/late"]`);
      const { code, stderr } = await world.lwt(main, 'delete', 'feat', '--force', '--purge');
      expect([code, world.read(feat, inner, 'late')]).toEqual([5, 'late\n']);
      expect(stderr).toContain(`${inner}/late`);
    },
  );

  test('a save while absorb merges calls it off', async () => {
    const { world, main, feat } = withSubmodule();
    world.commit(feat);
    installHook(world, main, 'post-merge', `echo late > ${feat}/lib/README.md`);
    expect((await world.lwt(main, 'absorb', 'feat')).code).toBe(5);
    expect(world.read(feat, 'lib/README.md')).toBe('late\n');
  });

  test('is not deleted to make room for a file', async () => {
    const { world, main, feat } = withSubmodule();
    world.git(feat, 'rm', '-f', 'lib');
    world.commit(feat, { lib: 'a file' });
    world.edit(main, { 'lib/draft': 'mine' });
    expect((await world.lwt(main, 'absorb', 'feat')).stderr).toContain('would replace the submodule lib');
    expect(world.read(main, 'lib/draft')).toBe('mine');
  });
});

describe('a git hook that refuses', () => {
  test.each(
    someOf([
      ['merge', 'pre-merge-commit'],
      ['squash', 'pre-commit'],
    ]),
  )('and reformats a file leaves only that file of a %s', async (method, hook) => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.commit(feat, { styled: 'x', other: 'y' });
    installHook(world, main, hook, 'echo tidy > styled; exit 1');
    const { stderr } = await world.lwt(main, 'absorb', 'feat', '--method', method);
    expect(stderr).toContain('has changed styled in shop');
    expect([world.git(main, 'status', '--porcelain'), world.read(main, 'styled')]).toEqual([
      '?? styled',
      'tidy\n',
    ]);
    expect(existsSync(`${main}/.git/MERGE_HEAD`)).toBe(false);
  });

  test('after a file was saved and staged has that version named, and listed in the trash', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.commit(feat, { 'README.md': 'theirs' });
    installHook(world, main, 'pre-commit', 'echo mine > README.md; git add README.md; exit 1');
    const { stderr } = await world.lwt(main, 'absorb', 'feat', '--method', 'squash');
    const [, kept] = /is kept as (.+)/.exec(stderr);
    expect(world.read(kept)).toBe('mine\n');
    expect((await world.lwt(main, 'trash', 'list')).stderr).toContain(kept);
  });

  test('is no conflict, with rerere on either', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    for (const folder of [main, feat]) world.commit(folder);
    world.git(main, 'config', 'rerere.enabled', 'true');
    installHook(world, main, 'prepare-commit-msg', 'echo policy >&2; exit 1');
    const { code, stderr } = await world.lwt(main, 'sync', 'feat', '--method', 'merge');
    expect([code, stderr]).toEqual([1, expect.stringContaining('policy')]);
  });
});
