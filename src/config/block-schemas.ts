import * as v from 'valibot';
import { THEME_FIELDS } from './themes.ts';
import { coerced, color, decimal, described, flag, mapping, text, wholeNumber } from './value-types.ts';

const themeColors = Object.fromEntries(
  Object.keys(THEME_FIELDS).map((field) => [field, v.optional(color)]),
) as {
  [Field in keyof typeof THEME_FIELDS]: v.OptionalSchema<typeof color, undefined>;
};

// Empty values are kept, to be reported: an unquoted #rrggbb is a YAML comment.
export const customTheme = mapping(
  { base: v.optional(described(text, 'The theme that gives the other colours')), ...themeColors },
  true,
);

export const createMenu = mapping({
  label: described(text, 'Its name in the create menu'),
  description: v.optional(described(text, 'Shown beside the label'), ''),
  command: described(text, 'Prints the suggested branch name on its first line; 30 s at most'),
  interactive: v.optional(described(flag, 'Give the command the terminal, and no time limit'), false),
  post_command: v.optional(
    described(text, 'Runs in the new worktree after the init commands; 30 s at most'),
    '',
  ),
  post_interactive: v.optional(
    described(flag, 'Give the post command the terminal, and no time limit'),
    false,
  ),
});

export const agentSessions = mapping({
  disabled: v.optional(described(flag, 'Show no agents in the list')),
  refresh_debounce_ms: v.optional(
    described(wholeNumber, "The least time between two readings of the agents' states"),
  ),
  claude_root: v.optional(
    described(text, "Also find agents by the transcripts in this folder of Claude Code's"),
  ),
  pi_root: v.optional(described(text, 'The same for pi')),
  process_scan: v.optional(described(flag, 'Also find agents among the running processes')),
});

export const agentPreset = coerced(
  (input) => (typeof input === 'string' ? { command: input } : input),
  mapping({
    command: described(text, 'As `agent_command`'),
    resume: v.optional(
      described(
        text,
        'The command that goes on with the last conversation; lwt knows it for the built-in agents',
      ),
    ),
    prompt: v.optional(described(text, 'Wraps every prompt, which stands at `{prompt}`')),
  }),
);

export const agentRate = mapping({
  input: described(decimal, 'For a million tokens'),
  output: described(decimal, 'For a million tokens'),
  cache_read: v.optional(described(decimal, 'Else as input')),
  cache_write: v.optional(described(decimal, 'Else as input')),
});
