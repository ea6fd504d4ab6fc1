import { hookFileOf, setUpHooks, usualKinds } from '../../agents/setup.ts';
import { exitCodes, explainError } from '../../base/errors.ts';
import { abbreviateHome } from '../../base/paths.ts';
import { AGENT_KINDS } from '../../operations/agents/kinds.ts';
import type { CommandResult, CommandSpec, Invocation } from '../command.ts';
import { printMessage } from '../output.ts';

export const setUpCommand: CommandSpec = {
  name: 'setup',
  summary: 'Add the hooks through which agents tell lwt what they are doing',
  options: [
    {
      flags: '--agent <name>',
      description: 'Only for this one; may be repeated',
      complete: AGENT_KINDS.map(({ name }) => name),
    },
    {
      flags: '--warn-conflicts',
      description: 'Tell an agent when another worktree has changed the file that it edits',
    },
    {
      flags: '--worktrees',
      description: "Make and remove Claude Code's worktrees, as for claude --worktree",
    },
    { flags: '-n, --dry-run', description: 'Only say which files would change' },
    {
      flags: '--remove',
      description: 'Take the hooks out again; with one of the two options above, only that',
    },
  ],
  examples: ['lwt agent setup --dry-run', 'lwt agent setup --warn-conflicts --worktrees'],
  run: setUpAgents,
};

export async function setUpAgents({ has, values }: Invocation): Promise<CommandResult> {
  const request = {
    warnsOfConflicts: has('warn-conflicts'),
    providesWorktrees: has('worktrees'),
    removes: has('remove'),
    isDryRun: has('dry-run'),
  };
  const kinds = has('agent')
    ? AGENT_KINDS.filter(({ name }) => values('agent').includes(name))
    : usualKinds();
  const outcomes = await Promise.all(
    kinds.map(async (kind) => {
      const named = { agent: kind.name, file: hookFileOf(kind) };
      try {
        return { ...named, changed: await setUpHooks(kind, request), error: null };
      } catch (error) {
        return { ...named, changed: false, error: explainError(error).message };
      }
    }),
  );
  const verb = `${has('dry-run') ? 'would have hooks' : 'hooks'} ${has('remove') ? 'removed' : 'added'}`;
  for (const { error } of outcomes)
    if (error) printMessage(`lwt: ${error}. Correct it, then run this again.`);
  if (
    !has('remove') &&
    !has('dry-run') &&
    outcomes.some(({ agent, changed }) => agent === 'codex' && changed)
  )
    printMessage(
      'Codex asks you to trust new hooks; older versions need codex_hooks = true under [features].',
    );
  const text = outcomes
    .map(({ file, changed }) => `${abbreviateHome(file)}: ${changed ? verb : 'unchanged'}`)
    .join('\n');
  return { json: outcomes, text, exitCode: outcomes.some(({ error }) => error) ? exitCodes.config : 0 };
}
