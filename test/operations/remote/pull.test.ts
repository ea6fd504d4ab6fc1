import { describe, expect, test } from 'vitest';
import { installHook, subjects } from '../../support/git-features.ts';
import { InProcessWorld } from '../../support/in-process.ts';
import { Runner } from '../../support/runner.ts';
import { cloneForColleague } from '../../support/scenes/colleague.ts';
import { longTest } from '../../support/tiers.ts';

describe('a pull', () => {
  function behind() {
    const world = new InProcessWorld();
    const main = world.repository();
    world.commit(main, { notes: '' }, 'Notes');
    const origin = world.origin(main);
    const colleague = cloneForColleague(world, origin, 'main');
    world.commit(colleague, undefined, 'Theirs');
    world.git(colleague, 'push');
    return { world, main, colleague, pull: () => new Runner(world).run(main, ['pull']) };
  }

  test('writes only what it has checked, whatever is pushed meanwhile', async () => {
    const { world, main, colleague, pull } = behind();
    world.commit(colleague, { '.env': 'theirs' });
    world.edit(main, { '.env': 'mine', '.git/info/exclude': '.env' });
    const serve = world.script('serve', `git-upload-pack "$@"; unset GIT_DIR; git -C ${colleague} push -q`);
    world.git(main, 'config', 'remote.origin.uploadpack', serve);
    expect((await pull()).code).toBe(0);
    expect([subjects(world, main)[0], world.read(main, '.env')]).toEqual(['Theirs', 'mine']);
  });

  test('does not rebase away the changes of a merge commit', async () => {
    const { world, main, pull } = behind();
    world.commit(world.worktree(main, 'side'));
    world.git(main, 'merge', '--no-ff', '--no-commit', 'side');
    const merge = world.commit(main, { 'README.md': 'made in the merge\n' });
    expect((await pull()).output).toContain('a rebase would lose');
    expect(world.head(main)).toBe(merge);
  });

  test('gives back the changes it set aside, and names those of a file that was saved again', async () => {
    const { world, main, pull } = behind();
    world.commit(main);
    world.edit(main, { notes: 'first', 'README.md': 'mine' });
    installHook(world, main, 'post-rewrite', 'echo second > notes');
    await pull();
    const [, kept] = /keeps (.+)/.exec((await world.lwt(main, 'trash', 'list')).stderr);
    expect([kept, `${main}/notes`, `${main}/README.md`].map((path) => world.read(path))).toEqual([
      'first',
      'second\n',
      'mine',
    ]);
  });

  longTest('that was undone, redone and undone does not make their commit ours to replace', async () => {
    const { world, main, pull } = behind();
    for (const command of ['sync --all', 'undo', 'redo', 'undo'])
      await world.json(main, ...command.split(' '));
    world.commit(main, undefined, 'Mine');
    await pull();
    expect(subjects(world, main)).toEqual(['Mine', 'Theirs', 'Notes', 'First commit']);
  });
});
