/** The settings that list hooks, with when they run. A repository's `.wt` may have each. */
export const HOOK_KINDS = {
  pre_create_commands: 'Before creating a worktree',
  init_commands: 'After creating a worktree',
  baseline_commands: 'To test a new worktree',
  post_switch_commands: 'After switching to a worktree',
  terminate_commands: 'Before removing a worktree',
  post_remove_commands: 'After removing a worktree',
} as const;

export type HookKind = keyof typeof HOOK_KINDS;

export const HOOK_SETTINGS = Object.keys(HOOK_KINDS) as HookKind[];
