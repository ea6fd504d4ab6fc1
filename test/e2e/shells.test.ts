import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { World } from '../support/world.ts';

const SHELLS = [
  {
    shell: 'bash',
    init: 'eval "$(lwt shell-init bash --tab-title)"',
    spoilCd: 'cd() { echo wrapped; }; alias cd=false rm=false',
  },
  {
    shell: 'zsh',
    init: 'eval "$(lwt shell-init zsh --tab-title)"',
    spoilCd: 'cd() { echo wrapped; }; alias cd=false rm=false',
  },
  {
    shell: 'fish',
    init: 'lwt shell-init fish --tab-title | source; function fish_title; end',
    spoilCd: 'function cd; echo wrapped; end',
  },
];

describe.each(SHELLS)('$shell', ({ shell, init, spoilCd }) => {
  test('Enter and switch change directory, whatever cd has become', async () => {
    const world = new World();
    const main = world.repository();
    const odd = world.worktree(main, `it's $(touch p) "odd"\n`, 'odd');
    const screen = await world.tmux.shell(main, { shell });
    await screen.run(spoilCd);
    await screen.run(init);
    await screen.enter('lwt');
    await screen.see('Worktrees');
    await screen.press('j', 'Enter');
    await expect.poll(() => screen.property('#{alternate_on}')).toBe('0');
    expect(await screen.run('git branch --show-current')).toMatch(/^odd$/m);
    expect(await screen.run('lwt switch - >/dev/null; pwd')).toContain(`${main}\n`);
    expect(await screen.run('lwt switch nope || pwd')).toContain(`${main}\n`);
    if (shell !== 'fish') expect(screen.property('#{pane_title}')).toBe('shop');
    expect([main, odd].filter((folder) => existsSync(`${folder}/p`))).toEqual([]);
  });

  test('Tab completes commands, flags, worktrees, branches and folders', async () => {
    const world = new World();
    const main = world.repository();
    world.worktree(main, 'my login', 'feature/auth');
    const screen = await world.tmux.shell(main, { shell });
    await screen.run(init);
    for (const [typed, completed] of [
      ['swi', 'switch'],
      ['list --pri', 'list --pristine'],
      ['switch my', 'switch my\\ login'],
      ['go fea', 'go feature/auth'],
      ['--repo ../tre', '--repo ../trees'],
    ]) {
      await screen.type(`lwt ${typed}\t`);
      await screen.see(`lwt ${completed}`);
      await screen.press('C-u');
    }
  });
});

test('cd "$(lwt)" works with no integration, and plain lwt prints the path and a hint', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const screen = await world.open(main);
  await screen.press('j', 'Enter');
  await screen.see(`${feat}\nexit=0`, 'shell-init');
  await screen.enter('clear; cd "$(lwt 2>/dev/null)"; echo "in $PWD"');
  await screen.see('Worktrees');
  await screen.press('k', 'Enter');
  await screen.see(`in ${feat}`);
});
