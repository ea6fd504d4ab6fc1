import type { CommandResult, Invocation, OptionSpec } from '../command.ts';

export type Run = (invocation: Invocation) => Promise<CommandResult>;

/** What LazyWorktree's form of one of lwt's commands adds to it. None of it shows in help. */
export interface Translation {
  options?: readonly OptionSpec[];
  run?(invocation: Invocation, native: Run): Promise<CommandResult>;
  subcommands?: Record<string, Translation>;
}

export const SILENT: OptionSpec = { flags: '--silent', description: 'Print no progress' };
export const NO_AGENT: OptionSpec = { flags: '--no-agent', description: 'Leave the agents out' };

export function spelling(flags: string, standsFor: string): OptionSpec {
  return { flags, standsFor, description: `As --${standsFor}` };
}

/** As if these options had been given so. Undefined takes one away. */
export function withOptions(
  invocation: Invocation,
  options: Record<string, string[] | undefined>,
): Invocation {
  const values = (name: string): string[] =>
    name in options ? (options[name] ?? []) : invocation.values(name);
  return {
    args: invocation.args,
    has: (name) => (name in options ? options[name] !== undefined : invocation.has(name)),
    values,
    value: (name) => values(name).at(-1),
  };
}
