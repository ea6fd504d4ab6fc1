import type { Worktree } from '../../git/worktrees.ts';
import type { AgentState } from '../../storage/agent-records.ts';
import { readMetadata } from '../../storage/metadata.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from '../stack/base-of.ts';
import { childrenOf } from '../stack/stack.ts';
import { agentsAsSeen } from './look.ts';

export interface Colleague {
  worktree: string;
  branch: string | null;
  agent: string;
  state: AgentState;
  task: string | null;
}

/** One argument may have 128 kB on Linux. */
const LONGEST_NOTE = 20_000;

/** Who else works on what: the live agents in this repository's other worktrees. */
export async function colleaguesOf(
  { repository, worktrees }: Workspace,
  own: Worktree | undefined,
): Promise<Colleague[]> {
  const metadata = readMetadata(repository.commonDir);
  return (await agentsAsSeen(worktrees)).flatMap(({ worktreeId, agent, state, task, isAlive }) => {
    const worktree = worktrees.find(({ id }) => id === worktreeId && id !== own?.id);
    return worktree && isAlive
      ? {
          worktree: worktree.label,
          branch: worktree.branch,
          agent,
          state,
          task: metadata[worktreeId]?.description ?? task ?? null,
        }
      : [];
  });
}

export function colleagueLines(colleagues: readonly Colleague[]): string[] {
  const lines = colleagues.map(({ worktree, agent, task }) =>
    sanitize(`- ${agent} in ${worktree}${task ? `: ${task}` : ''}`),
  );
  return lines.length > 0 ? ['Other agents work in other worktrees of this repository:', ...lines] : [];
}

/** A worktree's place in its stack, its note, and who else is at work. */
export async function briefing(workspace: Workspace, worktree: Worktree): Promise<string> {
  const { gitConfig, commonDir } = workspace.repository;
  const { branch, label, id } = worktree;
  const base = (await baseOf(workspace, worktree))?.name;
  const children = branch ? childrenOf(gitConfig, branch) : [];
  const note = readMetadata(commonDir)[id]?.note?.trim().slice(0, LONGEST_NOTE);
  return [
    `You are in the git worktree ${label}${branch ? `, on the branch ${branch}` : ''}.`,
    ...(base && base !== branch ? [`It is based on ${base}.`] : []),
    ...(children.length > 0 ? [`Stacked on it: ${children.join(', ')}.`] : []),
    ...colleagueLines(await colleaguesOf(workspace, worktree)),
    ...(note ? ['Its note:', note] : []),
  ].join('\n');
}
