import * as v from 'valibot';
import { agentPreset, agentRate, agentSessions, createMenu, customTheme } from './block-schemas.ts';
import { byPane } from './by-pane.ts';
import { customCommand } from './command-schema.ts';
import { TRUSTED_SETTINGS } from './hook-kinds.ts';
import { hook } from './hook-schema.ts';
import { layoutSizes } from './layout-schema.ts';
import { SERVICE_SETTINGS } from './service-settings.ts';
import type { Setting } from './setting.ts';
import { setting } from './setting.ts';
import { coerced, described, flag, listOf, mapOf, mapping, oneOf, text, wholeNumber } from './value-types.ts';

const noKeys = { universal: {}, worktrees: {}, status: {}, log: {} };
const words = coerced((input) => (typeof input === 'string' ? input.split(/\s+/) : input), listOf(text));

const iconSet = coerced(
  (input) => (/^(emoji|none|)$/i.test(String(input).trim()) ? 'text' : input),
  oneOf(['text', 'nerd-font-v3']),
);

/** The one definition of every setting. Validation, defaults, the JSON Schema and the reference page follow from it. */
export const SETTING_GROUPS = {
  Screen: {
    sort_mode: setting(
      oneOf(['path', 'active', 'switched']),
      'switched',
      'Order by path, last commit or last switch',
    ),
    layout: setting(oneOf(['default', 'top']), 'default', 'Worktrees on the left, or on top'),
    layout_sizes: setting(layoutSizes, {}, 'How the panes share the screen at the start'),
    theme: setting(text, '', "A theme's name; empty picks dracula or dracula-light to suit the terminal"),
    custom_themes: setting(mapOf(customTheme), {}, 'Your own themes, by name'),
    icon_set: setting(iconSet, 'text', '`nerd-font-v3` adds icons, and needs a Nerd Font'),
    show_icons: setting(flag, true, 'False hides all icons'),
    worktree_colors: setting(
      flag,
      false,
      'Give each worktree a colour of its own, unless you have chosen one',
    ),
    avatar_badges: setting(oneOf(['auto', 'never', 'always']), 'auto', 'Accepted; lwt draws no pictures'),
    max_name_length: setting(wholeNumber, 95, 'Longer worktree names are cut short; 0 for no limit'),
    auto_refresh: setting(flag, true, 'Follow changes without being asked'),
    refresh_interval: setting(
      wholeNumber,
      2,
      'Seconds between looks for edited files where lwt cannot watch them; 0 neither watches nor looks',
    ),
    search_auto_select: setting(flag, false, 'Start with the filter open'),
    fuzzy_finder_input: setting(flag, false, 'List fuzzy suggestions below text fields'),
    palette_mru: setting(flag, true, 'Put recently used entries first in the palette'),
    palette_mru_limit: setting(wholeNumber, 5, 'How many of them'),
    debug_log: setting(text, '', 'Append every git command and error to this file'),
  },
  'Commands and keys': {
    custom_commands: setting(byPane(customCommand), noKeys, 'Key → command, or pane → key → command'),
    keybindings: setting(byPane(text), noKeys, 'Pane → key → action id, or `none`'),
    session_prefix: setting(
      text,
      'wt-',
      'Starts default session names; the palette lists sessions that have it',
    ),
    keep_subfolder: setting(
      flag,
      false,
      'A jump goes to the subfolder that you are in, where the other worktree has it',
    ),
    editor: setting(text, '', 'Else `$EDITOR`, `$VISUAL`, nvim or vi'),
    pager: setting(text, '', 'Else `$PAGER`, less, more or cat'),
  },
  'Creating and removing': {
    worktree_dir: setting(
      text,
      '~/.local/share/worktrees',
      'Where worktrees go; may use `~`, `$VAR` and `$LWT_REPO_PATH`',
    ),
    worktree_path_template: setting(
      text,
      '',
      'Instead: the whole path, from the main worktree, with `{repo}`, `{owner}`, `{branch}` and `{name}`',
    ),
    fetch_before_create: setting(flag, true, 'First ask the remotes for a branch of that name; 5 s at most'),
    base_branch: setting(text, '', 'What new branches start from; else the current branch'),
    branch_prefix: setting(text, '', 'Put before the name of every new branch'),
    branch_name_style: setting(
      oneOf(['keep', 'slug']),
      'keep',
      'Keep a typed name that git accepts, or slug every name',
    ),
    branch_name_script: setting(
      text,
      '',
      'Reads a diff, issue or PR on stdin and prints a branch name; 30 s at most',
    ),
    custom_create_menus: setting(listOf(createMenu), [], 'More entries for the create menu'),
    copy: setting(listOf(text), [], 'Globs of untracked files to copy from the main worktree into a new one'),
    copy_exclude: setting(listOf(text), [], 'Globs that `copy` and `.worktreeinclude` leave out'),
    symlink: setting(listOf(text), [], 'Globs of untracked files to link instead'),
    auto_install: setting(
      flag,
      false,
      "Run the install that a new worktree's lockfile calls for. It runs the project's own scripts, so `trust_mode: never` stops it",
    ),
    pre_create_commands: setting(
      listOf(hook),
      [],
      'Run in the main worktree before one is created; a failure refuses it',
    ),
    init_commands: setting(listOf(hook), [], 'Run in a new worktree, before those of `.wt`'),
    baseline_commands: setting(
      listOf(hook),
      [],
      "Tests to run after those; the result shows on the worktree's row",
    ),
    post_switch_commands: setting(listOf(hook), [], 'Run in a worktree when you jump to it'),
    terminate_commands: setting(
      listOf(hook),
      [],
      'Run in a worktree before it is removed, before those of `.wt`',
    ),
    post_remove_commands: setting(listOf(hook), [], 'Run in the main worktree after one was removed'),
    prune_stale_branches: setting(flag, false, 'Prune also takes merged branches that have no worktree'),
    trust_mode: setting(
      oneOf(['tofu', 'never', 'always']),
      'tofu',
      'Commands in `.wt`: ask when new or changed, never run, or always run',
    ),
    pre_absorb_commands: setting(
      listOf(hook),
      [],
      'Tests to run on the combined result, in a temporary worktree; a failure refuses the absorb',
    ),
    merge_method: setting(oneOf(['rebase', 'merge', 'squash']), 'rebase', 'How absorb brings a branch in'),
    trash_days: setting(wholeNumber, 7, 'Days until the trash and the undo journal let go of an entry'),
  },
  Notes: {
    worktree_notes_path: setting(
      text,
      '',
      'Also keep notes, descriptions, tags, icons and colours in this file',
    ),
    worktree_note_type: setting(
      oneOf(['onejson', 'splitted']),
      'onejson',
      'One JSON file, or a Markdown file each, whose path has `$WORKTREE_NAME`',
    ),
  },
  'Diffs and commits': {
    git_pager: setting(text, 'delta', 'Formats diffs for the pager, where installed; empty for none'),
    git_pager_args: setting(words, [], "Its arguments; else, for delta, the theme's `--syntax-theme`"),
    git_pager_interactive: setting(flag, false, 'It gets the terminal, as tig and diffnav need'),
    git_pager_command_mode: setting(flag, false, 'It reads the diff by itself, as `PAGER diff ARGS [RANGE]`'),
    max_diff_chars: setting(wholeNumber, 200_000, 'Longer diffs are cut short in the pager; 0 for no limit'),
    max_untracked_diffs: setting(wholeNumber, 10, 'How many untracked files a full diff includes'),
    commit: setting(
      mapping({
        auto_generate_command: v.optional(
          described(text, 'Reads the staged diff on stdin and prints a commit message'),
          '',
        ),
      }),
      { auto_generate_command: '' },
      'Settings for committing',
    ),
  },
  'Parallel work': {
    auto_sync_children: setting(
      flag,
      false,
      'After a commit or amend, put the branches that are stacked on it back on top',
    ),
    conflict_radar: setting(flag, true, 'Look for conflicts between worktrees in the background'),
    conflict_radar_ignore: setting(
      listOf(text),
      [],
      'Globs of paths that the radar passes over, such as `package-lock.json`',
    ),
  },
  Agents: {
    agent_command: setting(
      text,
      'claude',
      'Started by `agent run`, with the prompt as its last argument, or wherever it says `"$LWT_PROMPT"`',
    ),
    agent_presets: setting(mapOf(agentPreset), {}, 'Your own agents, by name'),
    agent_prompts: setting(mapOf(text), {}, 'Prompt templates by name; the prompt stands at `{prompt}`'),
    agent_teams: setting(mapOf(listOf(text)), {}, 'By name, the agents that all get one prompt'),
    agent_checkpoints: setting(flag, false, 'Keep a snapshot of the worktree at the end of each turn'),
    agent_rates: setting(mapOf(agentRate), {}, "Prices, by the start of a model's name"),
    agent_sessions: setting(agentSessions, {}, 'How agents are found and shown'),
    agent_notify: setting(
      oneOf(['none', 'bell', 'desktop']),
      'none',
      'How lwt tells you that an agent is waiting or done',
    ),
  },
  ...SERVICE_SETTINGS,
};

/** Older spellings. Within one layer the present one wins. */
export const OLDER_SETTINGS = {
  sort_by_active: setting(flag, false, 'Older form of `sort_mode`: true is `active`, false is `path`'),
  delta_path: setting(text, 'delta', 'Older name of `git_pager`'),
  delta_args: setting(words, [], 'Older name of `git_pager_args`'),
};

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;
type AllSettings = Intersection<(typeof SETTING_GROUPS)[keyof typeof SETTING_GROUPS]>;
type Values<Table> = { [Key in keyof Table]: Table[Key] extends Setting<infer Value> ? Value : never };

export type Settings = Values<AllSettings>;
export type OlderSettings = Values<typeof OLDER_SETTINGS>;

export const SETTINGS: Record<string, Setting> = Object.assign({}, ...Object.values(SETTING_GROUPS));

export const REPOSITORY_KEYS = [
  ...TRUSTED_SETTINGS,
  'copy',
  'copy_exclude',
  'symlink',
  'branch_prefix',
  'base_branch',
  'jira_project',
  'jira_board',
] as const;

/** Only the looks depend on these, so a wrong value is reported and passed over. */
export function isCosmetic(key: string): boolean {
  return key in SETTING_GROUPS.Screen && !['auto_refresh', 'refresh_interval', 'debug_log'].includes(key);
}

export function defaultSettings(): Settings {
  return Object.fromEntries(Object.entries(SETTINGS).map(([key, { initial }]) => [key, initial])) as Settings;
}

/** What one layer may hold: any of `keys`, and nothing filled in. */
export function layerSchema(
  keys?: readonly string[],
): v.GenericSchema<unknown, Partial<Settings & OlderSettings>> {
  const table: [string, Setting][] = Object.entries({ ...SETTINGS, ...OLDER_SETTINGS });
  const allowed = table.filter(([key]) => !keys || keys.includes(key));
  return mapping(
    Object.fromEntries(
      allowed.map(([key, { schema, description }]) => [key, v.optional(described(schema, description))]),
    ),
  );
}
