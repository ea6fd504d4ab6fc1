import { LwtError } from '../base/errors.ts';

/** What a shell offers for an argument: a fixed list, or something that lwt looks up. */
export type Completion =
  readonly string[] | 'worktree' | 'branch' | 'switch-target' | 'theme' | 'file' | 'folder';

export interface ArgumentSpec {
  /** `<name>` is required, `[name]` optional, and `...` repeats. */
  syntax: string;
  description: string;
  complete?: Completion;
}

export interface OptionSpec {
  /** As in `-w, --worktree <name>`. */
  flags: string;
  description: string;
  complete?: Completion;
  /** Left out of help. */
  isHidden?: boolean;
  /** The long flag, without its dashes, that this is another spelling of. */
  standsFor?: string;
}

export interface Invocation {
  args: string[];
  /** Options are named by their long flag without the dashes: `from-branch`, `no-hooks`. */
  has(option: string): boolean;
  value(option: string): string | undefined;
  values(option: string): string[];
}

export interface CommandResult {
  /** Printed under `--json`. */
  json?: unknown;
  /** Printed otherwise, with a final newline. */
  text?: string;
  exitCode?: number;
  /** For stderr, after the result. */
  note?: string;
}

/** One record feeds parsing, `--help`, completion and the reference page. */
export interface CommandSpec {
  name: string;
  aliases?: readonly string[];
  summary: string;
  /** Its heading in `lwt --help`. */
  group?: string;
  isHidden?: boolean;
  arguments?: readonly ArgumentSpec[];
  options?: readonly OptionSpec[];
  examples: readonly string[];
  subcommands?: readonly CommandSpec[];
  /** Every command takes `--json` unless it has no result to report. */
  hasNoJson?: boolean;
  run?(invocation: Invocation): Promise<CommandResult>;
}

export const GLOBAL_OPTIONS: readonly OptionSpec[] = [
  {
    flags: '--repo <dir>',
    description: 'Use the repository around this folder, or a known one of this name',
    complete: 'folder',
  },
  { flags: '--config-file <file>', description: 'Read this instead of your config file', complete: 'file' },
  { flags: '--worktree-dir <dir>', description: 'Put new worktrees under this folder', complete: 'folder' },
  { flags: '--theme <name>', description: 'Use this theme', complete: 'theme' },
  { flags: '--offline', description: 'Make no network call' },
  {
    flags: '--debug-log <file>',
    description: 'Append every git command and error to this file',
    complete: 'file',
  },
];

export const TRUST_OPTION: OptionSpec = {
  flags: '--trust',
  description: "Trust the repository's .wt as it is now, without asking",
};

export const HOOK_OPTIONS: readonly OptionSpec[] = [
  { flags: '--no-hooks', description: 'Run no hooks' },
  TRUST_OPTION,
];

export function hookOptions({ has }: Invocation): { skipsHooks: boolean; trusts: boolean } {
  return { skipsHooks: has('no-hooks'), trusts: has('trust') };
}

export const WORKTREE_ARGUMENT: ArgumentSpec = {
  syntax: '[name]',
  description: 'The worktree; the current one when left out',
  complete: 'worktree',
};

const JSON_OPTION: OptionSpec = { flags: '--json', description: 'Print the result as JSON' };

export function ownOptions(spec: CommandSpec): OptionSpec[] {
  return [...(spec.options ?? []), ...(spec.hasNoJson || !spec.run ? [] : [JSON_OPTION])];
}

export function longFlag({ flags }: OptionSpec): string {
  return /--[\w-]+/.exec(flags)?.[0] ?? flags;
}

export function refuseTogether({ has }: Invocation, ...options: string[]): void {
  const given = options.filter(has).map((option) => `--${option}`);
  if (given.length > 1)
    throw new LwtError('usage', `${given.join(' and ')} exclude each other`, { hint: 'Give one of them.' });
}

export function numberOption({ value }: Invocation, option: string): number | undefined {
  const typed = value(option);
  if (typed === undefined || /^\d{1,9}(\.\d+)?$/.test(typed))
    return typed === undefined ? undefined : Number(typed);
  throw new LwtError('usage', `--${option} needs a number, not "${typed}"`, { hint: 'Write it in digits.' });
}
