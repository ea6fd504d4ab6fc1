/** The settings that list hooks, with when they run. A repository's `.wt` may have each. */
export const HOOK_KINDS = {
  pre_create_commands: 'Before creating a worktree',
  init_commands: 'After creating a worktree',
  baseline_commands: 'To test a new worktree',
  post_switch_commands: 'After switching to a worktree',
  pre_absorb_commands: 'To test what is absorbed',
  terminate_commands: 'Before removing a worktree',
  post_remove_commands: 'After removing a worktree',
} as const;

export type HookKind = keyof typeof HOOK_KINDS;

export const HOOK_SETTINGS = Object.keys(HOOK_KINDS) as HookKind[];

/** What a `.wt` may set only with the user's trust, as it runs something or instructs an agent. */
export const TRUSTED_SETTINGS = [
  ...HOOK_SETTINGS,
  'auto_install',
  'custom_commands',
  'agent_presets',
  'agent_prompts',
  'agent_teams',
] as const;
