import { distance } from 'fastest-levenshtein';
import * as v from 'valibot';
import { isRecord } from '../storage/stored-file.ts';
import { container, containerProblem } from './container-schema.ts';
import { coerced, described, flag, listOf, mapping, oneOf, text } from './value-types.ts';

const command = v.optional(
  described(text, 'What to run. When it ends, or without it, you get your shell'),
  '',
);
const cwd = v.optional(
  described(text, 'Where to start; a relative path is inside the worktree'),
  '$WORKTREE_PATH',
);
const windowName = v.optional(described(text, 'Its name; `window-N` when left out'), '');

const tmuxPane = mapping({
  command,
  cwd: v.optional(described(text, "Where to start; the window's folder when left out")),
  split: v.optional(
    described(oneOf(['right', 'below']), 'Where it goes, seen from the pane before it'),
    'right',
  ),
  size: v.optional(
    described(
      coerced(String, v.pipe(v.string(), v.regex(/^\d+%?$/, 'a size such as 30% or 12'))),
      'Cells, or a share such as `30%`',
    ),
  ),
});

const tmuxWindow = mapping({
  name: windowName,
  command,
  cwd,
  panes: v.optional(
    described(
      listOf(tmuxPane),
      'Panes to split off. In a window with no command of its own, the first fills it',
    ),
    [],
  ),
  layout: v.optional(
    described(
      oneOf(['even-horizontal', 'even-vertical', 'main-horizontal', 'main-vertical', 'tiled']),
      'A tmux layout for the panes',
    ),
  ),
});

const sessionFields = {
  session_name: v.optional(
    described(text, 'May use the variables. By default a name that no other worktree has'),
    '',
  ),
  attach: v.optional(described(flag, 'Go to the session; if false, only start it'), true),
  on_exists: v.optional(
    described(
      oneOf(['switch', 'attach', 'kill', 'new']),
      'When it exists: go to it, replace it, or start a numbered one',
    ),
    'switch',
  ),
};

const tmux = mapping({
  ...sessionFields,
  windows: v.optional(described(listOf(tmuxWindow), 'One shell when left out'), []),
});
const zellijTab = mapping({ name: windowName, command, cwd });
const zellij = mapping({
  ...sessionFields,
  windows: v.optional(described(listOf(zellijTab), 'Its tabs; one shell when left out'), []),
});

const fields = mapping({
  command: v.optional(described(text, 'A shell command, run in the worktree'), ''),
  description: v.optional(described(text, 'Its title in the palette and in help'), ''),
  show_help: v.optional(described(flag, 'Show it in the footer and in help'), false),
  wait: v.optional(described(flag, 'Wait for a key when it ends'), false),
  show_output: v.optional(described(flag, 'Send its output to the pager'), false),
  new_tab: v.optional(described(flag, 'Run it in a new tab of kitty, WezTerm or iTerm2'), false),
  tmux: v.optional(described(tmux, 'Open a tmux session instead')),
  zellij: v.optional(described(zellij, 'Open a zellij session instead')),
  container: v.optional(described(container, 'Run it, or each window of its session, in a container')),
  refusal: v.optional(described(text, 'Set by lwt: why the command will not be run')),
});

export type CustomCommand = v.InferOutput<typeof fields>;
export type TmuxSpec = v.InferOutput<typeof tmux>;
export type ZellijSpec = v.InferOutput<typeof zellij>;

/** `e: nvim` is short for `e: {command: nvim}`, and a bare `tmux:` asks for the default session. */
function expandShorthand(input: unknown): unknown {
  if (typeof input === 'string') return { command: input };
  if (typeof input !== 'object' || Array.isArray(input)) return input;
  return Object.fromEntries(
    Object.entries(input ?? {}).map(([key, value]) => [
      key,
      value ?? (/^(tmux|zellij)$/.test(key) ? {} : null),
    ]),
  );
}

/** The first key at any depth that asks for a container, a sandbox or a dry run, or looks like a slip for one. */
function limitingKey(input: unknown): string | undefined {
  if (typeof input !== 'object' || input === null) return undefined;
  const isLimit = (key: string): boolean =>
    /container|sandbox|dry.?run/i.test(key) || distance(key, 'container') <= 2;
  return Object.entries(input)
    .map(([key, value]) => (value !== null && isLimit(key) ? key : limitingKey(value)))
    .find(Boolean);
}

function withoutLimits(input: unknown): unknown {
  if (Array.isArray(input)) return input.map(withoutLimits);
  if (!isRecord(input)) return input;
  const kept = Object.entries(input).filter(([key]) => limitingKey({ [key]: true }) === undefined);
  return Object.fromEntries(kept.map(([key, value]) => [key, withoutLimits(value)]));
}

/** Such a key would otherwise be dropped with a warning, like any that is unknown, and the command run without it. */
function noteLimit(input: unknown): unknown {
  if (!isRecord(input)) return input;
  const { container: block, ...rest } = input;
  const key = limitingKey(rest);
  const refusal = key
    ? `has the key ${key}, which lwt cannot honour`
    : block === undefined
      ? undefined
      : containerProblem(block ?? {});
  return refusal ? { ...(withoutLimits(rest) as object), refusal } : input;
}

export const customCommand: v.GenericSchema<unknown, CustomCommand> = v.pipe(
  coerced((input) => noteLimit(expandShorthand(input)), fields),

  v.check(
    (entry) => [entry.command.trim(), entry.tmux, entry.zellij, entry.container, entry.refusal].some(Boolean),
    'a command, or a tmux, zellij or container block',
  ),
);
