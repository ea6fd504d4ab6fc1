import { openRepository } from '../../src/operations/repository/open-repository.ts';
import { configure } from '../../src/operations/repository/workspace.ts';
import type { World } from './world.ts';

const ignore = () => undefined;
const QUIET_UI = {
  signal: new AbortController().signal,
  terminal: undefined,
  progress: ignore,
  transfer: ignore,
  output: ignore,
  notice: ignore,
};

/** What an operation takes, for calling it directly, and a way to name its worktrees. */
export async function workspaceOf(world: World, folder: string) {
  world.adoptEnvironment();
  const workspace = await configure(await openRepository(folder), { flags: {} });
  return {
    ui: QUIET_UI,
    workspace,
    named: (wanted: string) => workspace.worktrees.find(({ name }) => name === wanted),
  };
}
