import { readFileSync } from 'node:fs';
import { foldersOf, worktreeAround } from '../git/pointers.ts';
import { agentKind } from '../operations/agents/kinds.ts';
import { isMeantFor, messageText } from '../operations/agents/messages.ts';
import { recordEvent } from '../operations/agents/record-event.ts';
import { takeMessages } from '../storage/agent-inbox.ts';
import { forkPointsFile } from '../storage/fork-points.ts';
import { entryAt } from '../system/files.ts';
import { startLwt } from '../system/start-lwt.ts';
import type { HookInput } from './hook-input.ts';
import { parseHookInput } from './hook-input.ts';

export const WARN_FLAG = '--warn-conflicts';
const PREPARED_FOR_MS = 120_000;

/**
 * `args` are the agent's name, perhaps the event's, and flags. It never fails, which an agent would take for an order.
 * It prints only a warning that was asked for, or messages that wait for this turn.
 */
export async function runHook(args: readonly string[]): Promise<void> {
  try {
    const [agent = 'agent', event] = args.filter((arg) => !arg.startsWith('--'));
    const input = parseHookInput(agent, readFileSync(0, 'utf8'), event);
    const { moment, name } = input;
    if (!moment) return;
    await recordEvent({ ...input, moment });
    const context = await contextFor(input, args.includes(WARN_FLAG));
    if (!context) return;
    const answer =
      agent === 'copilot'
        ? { additionalContext: context }
        : { hookSpecificOutput: { hookEventName: name, additionalContext: context } };
    process.stdout.on('error', () => undefined).write(`${JSON.stringify(answer)}\n`);
  } catch {
    // Nothing to do: the row keeps its last state, and decays.
  }
}

async function contextFor(input: HookInput, warns: boolean): Promise<string | undefined> {
  const { hearsOfEditAt = 'PreToolUse', hearsAt = ['UserPromptSubmit'] } = agentKind(input.agent) ?? {};
  if (input.name === hearsOfEditAt && warns && input.editedPaths.length > 0)
    return (await import('./conflict-warning.ts')).conflictWarning(input);
  const { adminDir } = (hearsAt.includes(input.name) && worktreeAround(input.cwd)) || {};
  if (!adminDir) return undefined;
  const preparedAt = (): number => entryAt(forkPointsFile(foldersOf(adminDir).commonDir))?.mtimeMs ?? 0;
  if (warns && Date.now() - preparedAt() > PREPARED_FOR_MS)
    await startLwt(['agent', 'prepare-warnings'], input.cwd);
  return takeMessages(adminDir, (message) => isMeantFor(input, message))
    .map(messageText)
    .join('\n\n');
}
