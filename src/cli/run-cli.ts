import { wordAdviceWith } from '../base/advice.ts';
import { openDebugLog } from '../base/debug-log.ts';
import { showWarningsWith } from '../base/warnings.ts';
import { COMMAND_ADVICE } from '../format/command-advice.ts';
import { forbidNetwork } from '../system/environment.ts';
import type { CommandSpec, Invocation } from './command.ts';
import { printResult, printWarning } from './output.ts';
import { loadRootCommand } from './registry.ts';

const NO_ARGUMENTS: Invocation = { args: [], has: () => false, value: () => undefined, values: () => [] };

/** Resolves with the exit code. */
export async function runCli(argv: string[]): Promise<number> {
  wordAdviceWith(COMMAND_ADVICE);
  // Plain `lwt` has nothing to parse, and is the start that people wait for.
  if (argv.length === 0) return run((await import('./commands/root.ts')).command, NO_ARGUMENTS);
  if (argv[0] === '__complete') {
    const { complete } = await import('./completion.ts');
    return printResult({ text: (await complete(argv.slice(1))).join('\n') }, false);
  }
  const { parseArguments } = await import('./parse.ts');
  const { withLazyWorktreeForms } = await import('./lazyworktree/translate.ts');
  const parsed = parseArguments(await withLazyWorktreeForms(await loadRootCommand(argv[0])), argv);
  if ('text' in parsed) return printResult(parsed, false);
  if (parsed.spec.name !== 'lwt') showWarningsWith(printWarning);
  return run(parsed.spec, parsed.invocation);
}

async function run(spec: CommandSpec, invocation: Invocation): Promise<number> {
  const debugLog = invocation.value('debug-log');
  if (debugLog) openDebugLog(debugLog);
  if (invocation.has('offline')) forbidNetwork();
  return printResult((await spec.run?.(invocation)) ?? {}, invocation.has('json'));
}
