import { realPath } from '../base/paths.ts';
import { shellQuote } from '../launchers/shell.ts';
import { findProgram } from '../system/find-program.ts';

export const OUR_COMMAND = /lwt(\.cjs)?'? agent (hook \w+( \w+)?( --warn-conflicts)?|provide-worktree)$/;

/** By name where that means this very program, as the name outlives upgrades of Node. */
export function lwtArgv(): string[] {
  const program = realPath(process.argv[1] ?? '');
  return realPath(findProgram('lwt') ?? '/') === program ? ['lwt'] : [process.execPath, program];
}

export function lwtCommand(args: readonly string[]): string {
  return `exec ${[...lwtArgv(), ...args].map(shellQuote).join(' ')}`;
}
