import type { CommandSpec } from './command.ts';

type Loaders = Record<string, () => Promise<{ command: CommandSpec }>>;

/** Loaders, so that running one command does not pay for the others. As help lists them. */
const GROUPS: Record<string, Loaders> = {
  'Look around': {
    list: () => import('./commands/list.ts'),
    status: () => import('./commands/status.ts'),
    switch: () => import('./commands/switch.ts'),
    diff: () => import('./commands/diff.ts'),
    conflicts: () => import('./commands/conflicts.ts'),
    note: () => import('./commands/note.ts'),
  },
  'Create and remove': {
    create: () => import('./commands/create.ts'),
    clone: () => import('./commands/clone.ts'),
    absorb: () => import('./commands/absorb.ts'),
    delete: () => import('./commands/delete.ts'),
    prune: () => import('./commands/prune.ts'),
  },
  'Change a worktree': {
    take: () => import('./commands/take.ts'),
    rename: () => import('./commands/rename.ts'),
    reset: () => import('./commands/reset.ts'),
    move: () => import('./commands/move.ts'),
    lock: () => import('./commands/lock.ts'),
    unlock: () => import('./commands/unlock.ts'),
    promote: () => import('./commands/promote.ts'),
    repair: () => import('./commands/repair.ts'),
    init: () => import('./commands/init.ts'),
    'sync-files': () => import('./commands/sync-files.ts'),
  },
  'Stacks and pull requests': {
    stack: () => import('./commands/stack.ts'),
    sync: () => import('./commands/sync.ts'),
    squash: () => import('./commands/squash.ts'),
    push: () => import('./commands/push.ts'),
    ship: () => import('./commands/ship.ts'),
    pr: () => import('./commands/pr.ts'),
    ci: () => import('./commands/ci.ts'),
    issue: () => import('./commands/issue.ts'),
    release: () => import('./commands/release.ts'),
  },
  Undo: {
    undo: () => import('./commands/undo.ts'),
    redo: () => import('./commands/redo.ts'),
    log: () => import('./commands/log.ts'),
    trash: () => import('./commands/trash.ts'),
  },
  'Commands and agents': {
    exec: () => import('./commands/exec.ts'),
    env: () => import('./commands/env.ts'),
    trust: () => import('./commands/trust.ts'),
    agent: () => import('./commands/agent.ts'),
    checkpoint: () => import('./commands/checkpoint.ts'),
    mcp: () => import('./commands/mcp.ts'),
    skill: () => import('./commands/skill.ts'),
  },
  'Set up': {
    config: () => import('./commands/config.ts'),
    doctor: () => import('./commands/doctor.ts'),
    'shell-init': () => import('./commands/shell-init.ts'),
  },
};

/** `lwt` itself with its commands: only the one named, if it is one, or else all. */
export async function loadRootCommand(named?: string): Promise<CommandSpec> {
  const all = Object.entries(GROUPS).flatMap(([group, loaders]) =>
    Object.entries(loaders).map(([name, load]) => ({ group, name, load })),
  );
  const only = all.filter(({ name }) => name === named);
  const [{ command: root }, subcommands] = await Promise.all([
    import('./commands/root.ts'),
    Promise.all(
      (only.length > 0 ? only : all).map(async ({ group, load }) => ({ ...(await load()).command, group })),
    ),
  ]);
  return { ...root, subcommands };
}
