import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { repositoryState } from '../support/state.ts';
import { World } from '../support/world.ts';

const numbered = (changes: Record<number, string> = {}) =>
  Array.from({ length: 40 }, (_, n) => `${changes[n + 1] ?? `line ${n + 1} here`}\n`).join('');
const status = (world: World, path: string) => world.git(path, 'status', '--porcelain');

test('the viewer previews, marks changed words, moves by hunk, and stages one', async () => {
  const world = new World();
  const main = world.repository();
  world.commit(main, { 'a.txt': numbered() });
  world.edit(main, { 'a.txt': numbered({ 3: 'line three here', 30: 'line thirty here' }) });
  const screen = await world.open(main);
  await screen.see('M a.txt');
  await screen.press('2');
  await screen.see('Diff a.txt', / 3 +-line 3 here/, / 3 \+line three here/);
  expect(screen.text('-e')).toMatch(/\x1b\[7mthree\x1b/);
  await screen.type('\r]]s');
  await screen.see('a.txt  staged');
  expect(world.git(main, 'show', ':a.txt')).toBe(numbered({ 30: 'line thirty here' }).trimEnd());
  await screen.type('/thirty\rs');
  await screen.seeNo('a.txt  staged');
  expect(status(world, main)).toBe(' M a.txt');
});

test('unusual changes each show something sensible', async () => {
  const world = new World();
  const main = world.repository();
  world.git(main, '-c', 'protocol.file.allow=always', 'submodule', 'add', world.repository('lib'), 'lib');
  world.commit(main, {
    'big.log': 'x\n',
    crlf: 'same\nends\n',
    'image.png': Buffer.from([0, 1]),
    latin: 'a\n',
    'run.sh': '',
    was: numbered(),
  });
  world.edit(main, {
    'big.log': 'a line of a log\n'.repeat(3_300_000),
    crlf: 'same\nends\r\n',
    'image.png': Buffer.from([0, 2]),
    latin: Buffer.from('caf\xe9\x1b[2J\n', 'latin1'),
  });
  chmodSync(join(main, 'run.sh'), 0o755);
  world.git(main, 'mv', 'was', 'now');
  world.commit(join(main, 'lib'));
  const screen = await world.open(main, { rows: 40 });
  await screen.see('M run.sh');
  await screen.press('2');
  for (const expected of [
    'Binary, or larger than 2 MB',
    '+ends^M',
    /image.png.*\n.*Binary/,
    '+caf\ufffd^[[2J',
    '+Subproject commit',
    'was → now',
    'to executable',
  ]) {
    await screen.see(expected);
    await screen.press('j');
  }
});

test('d sends the diff through the git pager to the pager, within the limits', async () => {
  const world = new World();
  const main = world.repository();
  world.edit(main, { 'README.md': numbered(), one: 'first\n', two: 'second\n' });
  world.script('delta', 'echo "delta $*"; cat');
  world.config('theme: nord\npager: cat > $HOME/paged\nmax_untracked_diffs: 1');
  const screen = await world.open(main);
  await screen.press('d');
  await screen.see('Press any key');
  expect(world.read('home/paged')).toMatch(
    /^delta --syntax-theme Nord --width=140\nUntracked .* not shown: 1[\s\S]*\+line 40 here[\s\S]*\+first\n$/,
  );
  world.config('git_pager: ""\npager: cat > $HOME/paged\nmax_diff_chars: 200');
  await screen.press('Space');
  await screen.see('Config reloaded');
  await screen.press('d');
  await expect.poll(() => world.read('home/paged')).toMatch(/^\x1b\[1mdiff --git[\s\S]*Cut short at 200/);
});

test('lwt diff and b show all that a branch changed, and two worktrees can be compared', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.commit(feat, { committed: 'a\n' });
  world.commit(main, { elsewhere: 'b\n' });
  world.edit(feat, { 'README.md': 'edited\n', untracked: 'c\n' });
  const [before, objects] = [repositoryState(world, main), world.git(main, 'count-objects')];
  expect((await world.lwt(feat, 'diff', '--name-only')).stdout).toBe('README.md\ncommitted\nuntracked\n');
  expect((await world.lwt(main, 'diff', 'feat', '--stat')).stdout).toContain('3 files changed, +3 -3');
  const { stdout: input } = await world.lwt(main, 'diff', 'feat', '--against', 'main');
  expect([repositoryState(world, main), world.git(main, 'count-objects')]).toEqual([before, objects]);
  world.run('git', ['apply'], { cwd: main, input });
  expect((await world.json(main, 'diff', 'feat', '--against', 'main')).files).toEqual([]);
  const screen = await world.open(feat);
  await screen.type('b\t\t');
  await screen.see('feat since its base', /›untracked +added/);
});

test('s stages exactly the file or folder, e edits, and D discards until undone', async () => {
  const world = new World();
  const main = world.repository();
  world.edit(main, {
    'dir/a': '',
    'dir/b': '',
    'next/c': '',
    '*.txt': 'star',
    'other.txt': '',
    'README.md': 'edited',
  });
  world.env.EDITOR = world.script('append', 'echo more >> "$1"');
  const screen = await world.open(main);
  await screen.see('other.txt');
  await screen.type('2s');
  await screen.press('C-Right');
  await screen.seeSelected('next/');
  await screen.select('*.txt');
  await screen.type('se');
  await screen.see('AM *.txt');
  expect(status(world, main)).toBe('AM *.txt\n M README.md\nA  dir/a\nA  dir/b\n?? next/\n?? other.txt');
  const before = repositoryState(world, main);
  await screen.type('Dy');
  await screen.see('Discarded *.txt');
  expect(status(world, main)).not.toContain('*');
  await screen.type('uy');
  await screen.see('Undid');
  expect(repositoryState(world, main)).toEqual(before);
  await screen.press('Home', 's');
  await screen.see('?? a');
});

test('a commit runs hooks, keeps a rejected message, and can be amended and undone', async () => {
  const world = new World();
  const main = world.repository();
  const hook = world.write(
    join(main, '.git/hooks/pre-commit'),
    '#!/bin/sh\necho "lint says no"; exit 1\n',
    0o755,
  );
  world.edit(main, { a: '' });
  const screen = await world.open(main);
  await screen.see('?? a');
  await screen.type('2CAdd a\t# Why\rBecause\x13');
  await screen.see('Not committed', 'lint says no');
  world.write(hook, '#!/bin/sh\n');
  await screen.type('qc');
  await screen.see('> Add a', 'Because');
  await screen.press('Enter');
  await screen.see('Committed');
  expect(world.git(main, 'log', '-1', '--format=%B')).toBe('Add a\n\n# Why\nBecause\n');
  await screen.type('A file\r');
  await screen.see('Amended "Add a file"');
  await screen.type('uyuy');
  await screen.see('Undid "commit', 'A  a');
  expect(world.git(main, 'log', '--format=%s')).toBe('First commit');
});

test('a message can come from a command or the editor, and commits are signed', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.run('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', world.path('key')]);
  for (const setting of [
    ['gpg.format', 'ssh'],
    ['user.signingKey', world.path('key')],
    ['commit.gpgSign', 'true'],
  ])
    world.git(main, 'config', ...setting);
  world.config(`commit: {auto_generate_command: "sed -n 's/^+++ b./Touch /p'"}\neditor: echo Edited >>`);
  world.edit(feat, { thing: 'x' });
  const screen = await world.open(feat);
  await screen.see('?? thing');
  await screen.type('2C\x0f');
  await screen.see('> Touch thing');
  await screen.type('\x18');
  await screen.see('│ Edited');
  await screen.press('Enter');
  await screen.see('Committed');
  world.commit(main);
  await world.json(main, 'absorb', 'feat');
  expect(world.git(main, 'cat-file', 'commit', 'HEAD')).toMatch(/gpgsig[\s\S]*Touch thing\n\nEdited$/);
});

test('in a conflict the pane shows the files, and continues or aborts', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.commit(feat, { 'README.md': 'feat\n' });
  world.commit(main, { 'README.md': 'main\n' });
  world.gitExpectingFailure(feat, 'rebase', 'main');
  const screen = await world.open(feat);
  await screen.see('UU README.md');
  await screen.press('2');
  await screen.see('m continue/abort', '+<<<<<<<');
  await screen.type('ma');
  await screen.see('Aborted');
  expect(world.read(feat, 'README.md')).toBe('feat\n');
  world.gitExpectingFailure(feat, 'merge', 'main');
  await screen.see('UU README.md', 'merging');
  await screen.type('mc');
  await screen.see('conflicts in README.md');
  world.edit(feat, { 'README.md': 'both\n' });
  await screen.type('smc');
  await screen.see('Continued');
  expect(world.git(feat, 'log', '-1', '--format=%s')).toContain('Merge');
});

test("w merges a file's changes into another worktree", async () => {
  const world = new World();
  const main = world.repository();
  world.commit(main, { 'a.txt': numbered() });
  const feat = world.worktree(main, 'feat');
  world.edit(main, { 'a.txt': numbered({ 2: 'from main' }), z: '' });
  world.edit(feat, { 'a.txt': numbered({ 30: 'in feat' }) });
  const screen = await world.open(main);
  await screen.see('M a.txt');
  await screen.type('2w\r');
  await screen.see('Changed 1 file in feat');
  expect([world.read(feat, 'a.txt'), status(world, feat)]).toEqual([
    numbered({ 2: 'from main', 30: 'in feat' }),
    ' M a.txt',
  ]);
  await world.json(main, 'undo');
  expect(world.read(feat, 'a.txt')).toBe(numbered({ 30: 'in feat' }));
});

test("the log opens a commit's files, steps on, cherry-picks and squashes", async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.commit(main, { 'README.md': 'main\n' });
  world.commit(feat, { 'README.md': 'feat\n' }, 'Clashing');
  world.commit(feat, { 'src/one.ts': 'uno\n', 'src/two.ts': 'dos\n' }, 'Two files');
  const before = repositoryState(world, main);
  const screen = await world.open(feat);
  await screen.see('Two files');
  await screen.type('3\rftwo\rj\r');
  await screen.see('›src/two.ts', '+dos');
  await screen.press('q', 'C-j');
  await screen.see(/─ \w{7} Clashing/, 'M README.md');
  await screen.type('qC\r');
  await screen.see('into shop conflicts in README.md');
  expect(repositoryState(world, main)).toEqual(before);
  await screen.type('kC\r');
  await screen.see('Picked');
  expect([world.read(main, 'src/one.ts'), world.git(main, 'log', '-1', '--format=%s')]).toEqual([
    'uno\n',
    'Two files',
  ]);
  await screen.type('Q\x15All in one\r');
  await screen.see('Squashed');
  expect(world.git(feat, 'log', '--format=%s')).toBe('All in one\nFirst commit');
  await screen.type('uyuy');
  await screen.see('Undid "cherry-pick');
  expect(repositoryState(world, main)).toEqual(before);
});

test('y and Y copy through the terminal and the system tool', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.script('pbcopy', 'cat >> $HOME/clipboard; echo >> $HOME/clipboard');
  const screen = await world.open(feat);
  world.tmux.run('set-option', '-g', 'set-clipboard', 'on');
  await screen.see('First commit');
  await screen.type('yY3y');
  await expect.poll(() => world.read('home/clipboard')).toBe(`${feat}\nfeat\n${world.head(main)}\n`);
  expect(world.tmux.run('show-buffer')).toBe(world.head(main));
});

test('keys that pass over rows start no git process for them', async () => {
  const world = new World();
  const main = world.repository();
  world.edit(
    main,
    Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`f${n + 10}`, `content ${n + 10}\n`])),
  );
  const screen = await world.open(main, { args: '--debug-log ../log' });
  await screen.see('?? f10');
  screen.typeAhead(`2${'j'.repeat(59)}`);
  await screen.see('+content 69');
  expect(world.read('log').match(/--no-index/g).length).toBeLessThan(10);
});
