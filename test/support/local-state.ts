import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryState } from './state.ts';
import type { World } from './world.ts';

const UNDER_WAY = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'rebase-merge', 'rebase-apply', 'sequencer'];

/**
 * What undo has to bring back: the repository's state without what a fetch changes, and with git's
 * half-done commands. The working copy of the file named `ignored` is left out in every worktree.
 */
export function localState(world: World, main: string, ignored?: string) {
  const state = repositoryState(world, main);
  const linked = join(main, '.git/worktrees');
  const gitFolders = ['.', ...(existsSync(linked) ? readdirSync(linked) : []).map((id) => `worktrees/${id}`)];
  return {
    ...state,
    refs: state.refs.split('\n').filter((line) => !line.includes('\trefs/remotes/')),
    worktrees: state.worktrees.map(({ index, status, files }) => ({
      index,
      status: status.split('\n').filter((line) => line && line.split(' ').at(-1) !== ignored),
      files: Object.fromEntries(Object.entries(files).filter(([name]) => name !== ignored)),
    })),
    underWay: gitFolders
      .flatMap((folder) => UNDER_WAY.map((name) => join(folder, name)))
      .filter((path) => existsSync(join(main, '.git', path))),
  };
}
