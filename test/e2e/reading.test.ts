import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { World } from '../support/world.ts';

describe('unusual histories open without an error', () => {
  test('no commits yet', async () => {
    const world = new World();
    const main = world.path('empty');
    world.git(world.root, 'init', main);
    expect(await world.listed(main, 'empty')).toMatchObject({
      branch: 'main',
      head: null,
      dirty: false,
      merged: false,
      base_ahead: null,
    });
    const screen = await world.open(main);
    await screen.see('No commits yet', 'No uncommitted changes');
    expect(screen.text()).not.toContain('✗');
  });
});

test('detached, locked, missing and interrupted worktrees are labelled', async () => {
  const world = new World();
  const main = world.repository();
  const conflicted = ['rebase', 'merge', 'cherry-pick'].map((command, index) => {
    const path = world.worktree(main, `w${index}`);
    world.commit(path, { 'README.md': `${command}\n` });
    return () => world.gitExpectingFailure(path, command, 'main');
  });
  world.commit(main, { 'README.md': 'main\n' });
  for (const start of conflicted) start();
  world.git(world.worktree(main, 'w3'), 'bisect', 'start');
  world.git(world.worktree(main, 'w4'), 'switch', '--detach');
  world.git(main, 'worktree', 'lock', '--reason', 'on a stick', world.worktree(main, 'w5'));
  rmSync(world.worktree(main, 'w6'), { recursive: true });

  expect((await world.json(main, 'list')).slice(1)).toMatchObject([
    { operation: 'rebasing', conflicted: 1, dirty: true },
    { operation: 'merging' },
    { operation: 'cherry-picking' },
    { operation: 'bisecting' },
    { branch: null },
    { locked: true, lock_reason: 'on a stick' },
    { prunable: true, dirty: null, staged: null },
  ]);
  const screen = await world.open(main, { columns: 200 });
  await screen.see(
    /w0 .* rebasing/,
    /w1 .* merging/,
    /w2 .* cherry-picking/,
    /w3 .* bisecting/,
    /w4 .* detached/,
    /w5 .* locked/,
    /w6 .* missing/,
  );
});

test('worktrees whose folders share a name are told apart', async () => {
  const world = new World();
  const main = world.repository();
  const ours = world.worktree(main, 'team/feat', 'one');
  world.worktree(main, 'solo/feat', 'two');
  const screen = await world.open(main);
  await screen.see('team/feat', 'solo/feat', '3 worktrees');
  const ambiguous = await world.lwt(main, 'switch', 'feat');
  expect(ambiguous).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/solo\/feat.*team\/feat/),
  });
  expect(await world.json(main, 'switch', 'team/feat')).toEqual({ name: 'feat', path: ours, branch: 'one' });
});

test('odd characters in paths, file names and subjects stay in line and harmless', async () => {
  const world = new World();
  const main = world.repository();
  const odd = world.worktree(main, '-a "b" $c *\n日本🎉', 'odd');
  world.commit(odd, undefined, 'Red \x1b[31malert\x1b]0;owned\x07');
  world.edit(odd, { '*.txt': '', 'new\nline': '', '日本語🎉.md': '', '-rf': '' });
  expect(await world.json(main, 'switch', 'odd')).toMatchObject({ path: odd });
  const screen = await world.open(main, { args: '--repo ../trees/-a*' });
  await screen.see(
    '-a "b" $c *↵日本🎉',
    '?? *.txt',
    '?? new↵line',
    '?? 日本語🎉.md',
    '?? -rf',
    'Red ^[[31malert^[]0;owned^G',
  );
  expect(screen.property('#{pane_title}')).not.toContain('owned');
  const { default: stringWidth } = await import('string-width');
  expect(
    new Set(
      screen
        .text()
        .split('\n')
        .slice(1, -1)
        .map((line) => stringWidth(line)),
    ),
  ).toEqual(new Set([140]));
});
