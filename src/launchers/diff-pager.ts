import { basename } from 'node:path';
import type { Settings } from '../config/schema.ts';
import { findProgram } from '../system/find-program.ts';
import type { Argv } from '../system/process.ts';
import { capture, runAttached } from '../system/process.ts';
import { findTerminalOutput } from '../terminal/device.ts';
import { sanitizeBlock } from '../terminal/sanitize.ts';
import { page } from './pager.ts';
import { commandFailure, shellQuote } from './shell.ts';

const COLORS: [RegExp, number][] = [
  [/^(diff |index |--- |\+\+\+ )/, 1],
  [/^@@/, 36],
  [/^\+/, 32],
  [/^-/, 31],
];

export interface DiffView {
  cwd: string;
  syntaxTheme?: string;
  /** What to give `git diff` for the same patch, where that can be said. */
  revisions?: readonly string[];
}

/** Sends a patch to the pager, through delta or another `git_pager` where that is installed. */
export async function pageDiff(
  settings: Settings,
  patch: string,
  view: DiffView,
  output: number,
): Promise<void> {
  const own = ownScreenArgv(settings, view);
  const limit = settings.max_diff_chars || Number.POSITIVE_INFINITY;
  const cut =
    patch.length > limit
      ? `${patch.slice(0, limit)}\n\n[Cut short at ${limit} characters by max_diff_chars.]\n`
      : patch;
  // A file's own escape codes must not reach the terminal through a pager that passes colours on.
  const safe = sanitizeBlock(cut.replaceAll('\r\n', '\n'));
  if (!own) return page(settings, (await formatted(settings, safe, view)) ?? colored(safe), output);
  const { exitCode } = await runAttached(own.argv, {
    cwd: view.cwd,
    output,
    input: own.readsPatch ? safe : undefined,
  });
  if (exitCode !== 0 && exitCode < 128) throw commandFailure(settings.git_pager, exitCode);
}

/** For a `git_pager` that shows the diff by itself. */
function ownScreenArgv(
  { git_pager, git_pager_args, git_pager_interactive, git_pager_command_mode }: Settings,
  { revisions }: DiffView,
): { argv: Argv; readsPatch?: boolean } | undefined {
  const [program, ...words] = git_pager.trim().split(/\s+/);
  if (!program) return undefined;
  const args = [...words, ...git_pager_args];
  if (basename(program) === 'code' && revisions)
    return {
      argv: ['git', 'difftool', '--no-prompt', `--extcmd=${shellQuote(program)} --wait --diff`, ...revisions],
    };
  if (git_pager_command_mode && revisions) return { argv: [program, 'diff', ...args, ...revisions] };
  return git_pager_interactive ? { argv: [program, ...args], readsPatch: true } : undefined;
}

async function formatted(
  { git_pager, git_pager_args, git_pager_command_mode }: Settings,
  patch: string,
  { cwd, syntaxTheme }: DiffView,
): Promise<string | undefined> {
  const program = git_pager && findProgram(git_pager);
  if (!program || git_pager_command_mode || basename(program) === 'code') return undefined;
  const isDelta = basename(program) === 'delta';
  const args =
    git_pager_args.length === 0 && isDelta && syntaxTheme ? ['--syntax-theme', syntaxTheme] : git_pager_args;
  // In a pipe delta cannot see the terminal's width. It reads its settings from the repository's config.
  const columns = isDelta && !args.some((arg) => /^(-w|--width)/.test(arg)) && findTerminalOutput()?.columns;
  const { exitCode, stdout } = await capture([program, ...args, ...(columns ? [`--width=${columns}`] : [])], {
    cwd,
    input: patch,
    timeoutMs: 30_000,
  });
  return exitCode === 0 && stdout !== '' ? stdout : undefined;
}

function colored(patch: string): string {
  if (process.env.NO_COLOR) return patch;
  return patch.replace(/^.+$/gm, (line) => {
    const code = COLORS.find(([pattern]) => pattern.test(line))?.[1];
    return code ? `\x1b[${code}m${line}\x1b[0m` : line;
  });
}
