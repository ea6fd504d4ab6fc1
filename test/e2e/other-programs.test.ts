import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { builtInThemes } from '../../themes/built-in.ts';
import { optionalProgram } from '../support/optional-programs.ts';
import { World } from '../support/world.ts';

test.runIf(optionalProgram('nu'))('nushell changes directory, pipes, fails and completes', async () => {
  const world = new World();
  const main = world.repository();
  const odd = world.worktree(main, `it's $(touch p) "odd"`, 'odd');
  world.write(world.path('lwt.nu'), (await world.lwt(main, 'shell-init', 'nu')).stdout);
  const screen = await world.tmux.shell(main, { shell: 'nu' });
  await screen.run(`source ${world.path('lwt.nu')}`);
  await screen.enter('lwt');
  await screen.see('Worktrees');
  await screen.press('j', 'Enter');
  await expect.poll(() => screen.property('#{alternate_on}')).toBe('0');
  expect(await screen.run('print $"in ($env.PWD)"')).toContain(`in ${odd}\n`);
  expect(
    await screen.run('lwt switch 0; print $"in ($env.PWD) (lwt list --json | from json | length)"'),
  ).toContain(`in ${main} 2\n`);
  expect(
    await screen.run(
      '"piped" | lwt --repo . note edit; print (lwt note show); try { lwt switch nope } catch {|e| print $"code ($e.exit_code)" }',
    ),
  ).toMatch(/^piped$.*^code 7$/ms);
  await screen.type('lwt list --pri\t');
  await screen.see('lwt list --pristine');
});

test(':Lwt gives the chosen worktree a Neovim tab, and goes back to that tab the next time', async () => {
  const world = new World();
  const main = world.repository();
  const odd = world.worktree(main, 'a|b %c', 'odd');
  const screen = await world.tmux.shell(main);
  await screen.enter(`nvim --clean --cmd 'set rtp+=${resolve('.')}' +Lwt`);
  for (const keys of [['j', 'Enter'], ['Enter']]) {
    await screen.see('Worktrees');
    await screen.press(...keys);
    await screen.seeNo('Worktrees');
    await screen.enter(":echo tabpagenr() tabpagenr('$') getcwd() getcwd(-1, 1)");
    await screen.see(`2 2 ${odd} ${main}`);
    await screen.enter(keys.length > 1 ? ':Lwt' : ':qa!');
  }
});

test('delta gets a theme it knows, the width and the repository; other pagers get the terminal', async () => {
  const world = new World();
  const main = world.repository();
  world.edit(main, { 'README.md': 'changed\n' });
  world.script('delta', 'echo "$PWD $*"');
  world.script('tig', '[ -t 1 ] && echo "tig $* $(head -n 1)" > ~/seen');
  world.config('theme: gruvbox-dark\npager: cat > ~/seen');
  const screen = await world.tmux.shell(main, { columns: 90 });
  await screen.enter('lwt diff');
  await expect.poll(() => world.read('home/seen')).toBe(`${main} --syntax-theme gruvbox-dark --width=90\n`);
  await screen.press('x');
  await screen.run('lwt -C lw.git_pager=tig -C lw.git_pager_interactive=true diff');
  expect(world.read('home/seen')).toBe('tig  diff --git a/README.md b/README.md\n');
});

test.runIf(optionalProgram('delta'))("the real delta has every theme's syntax colours", () => {
  const known = new World().run(optionalProgram('delta'), ['--list-syntax-themes']).split(/[\t\n]/);
  expect(known).toEqual(expect.arrayContaining(builtInThemes.map(({ syntaxTheme }) => syntaxTheme)));
});
