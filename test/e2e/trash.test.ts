import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryState } from '../support/state.ts';
import { World } from '../support/world.ts';

describe('a shell that was left in a deleted worktree', () => {
  test('cannot commit to a new worktree of the same name', async () => {
    const world = new World();
    const main = world.repository();
    const shell = await world.tmux.shell((await world.json(main, 'create', 'job')).path);
    await world.json(main, 'delete', 'job');
    await world.json(main, 'create', 'job');
    const before = repositoryState(world, main);
    const output = await shell.run('touch stale; git add stale; git commit -m Stale || echo "git said" no');
    expect(repositoryState(world, main)).toEqual(before);
    expect(output).toContain('git said no');
  });

  test('can undo the deletion', async () => {
    const world = new World();
    const { main, feat } = world.withFeat();
    const before = repositoryState(world, main);
    const shell = await world.tmux.shell(feat);
    await shell.run('lwt delete');
    expect(existsSync(feat)).toBe(false);
    expect(await shell.run('lwt undo; echo "exit=$?"')).toContain('exit=0');
    expect(repositoryState(world, main)).toEqual(before);
  });
});
