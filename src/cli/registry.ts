import type { CommandSpec } from './command.ts';

/** Loaders, so that running one command does not pay for the others. In the order that help lists them. */
const COMMANDS: Record<string, () => Promise<{ command: CommandSpec }>> = {
  list: () => import('./commands/list.ts'),
  switch: () => import('./commands/switch.ts'),
  create: () => import('./commands/create.ts'),
  delete: () => import('./commands/delete.ts'),
  absorb: () => import('./commands/absorb.ts'),
  prune: () => import('./commands/prune.ts'),
  undo: () => import('./commands/undo.ts'),
  redo: () => import('./commands/redo.ts'),
  log: () => import('./commands/log.ts'),
  trash: () => import('./commands/trash.ts'),
  rename: () => import('./commands/rename.ts'),
  move: () => import('./commands/move.ts'),
  lock: () => import('./commands/lock.ts'),
  unlock: () => import('./commands/unlock.ts'),
  repair: () => import('./commands/repair.ts'),
  promote: () => import('./commands/promote.ts'),
  init: () => import('./commands/init.ts'),
  'sync-files': () => import('./commands/sync-files.ts'),
  clone: () => import('./commands/clone.ts'),
  diff: () => import('./commands/diff.ts'),
  note: () => import('./commands/note.ts'),
  ship: () => import('./commands/ship.ts'),
  pr: () => import('./commands/pr.ts'),
  ci: () => import('./commands/ci.ts'),
  conflicts: () => import('./commands/conflicts.ts'),
  stack: () => import('./commands/stack.ts'),
  sync: () => import('./commands/sync.ts'),
  agent: () => import('./commands/agent.ts'),
  mcp: () => import('./commands/mcp.ts'),
  skill: () => import('./commands/skill.ts'),
  exec: () => import('./commands/exec.ts'),
  trust: () => import('./commands/trust.ts'),
  config: () => import('./commands/config.ts'),
  doctor: () => import('./commands/doctor.ts'),
  'shell-init': () => import('./commands/shell-init.ts'),
};

/** `lwt` itself with its commands: only the one named, if it is one, or else all. */
export async function loadRootCommand(named?: string): Promise<CommandSpec> {
  const only = named !== undefined && Object.hasOwn(COMMANDS, named) ? COMMANDS[named] : undefined;
  const [{ command: root }, ...commands] = await Promise.all([
    import('./commands/root.ts'),
    ...(only ? [only] : Object.values(COMMANDS)).map((load) => load()),
  ]);
  return { ...root, subcommands: commands.map(({ command }) => command) };
}
