import { memoizeLast } from '../src/base/memoize.ts';
import { isDirty } from '../src/git/status.ts';
import type { Agent } from '../src/operations/agents/agent-status.ts';
import { repositoryTitle } from '../src/operations/repository/open-repository.ts';
import { allWorktreeRows, type WorktreeRow } from '../src/store/selectors/worktree-rows.ts';
import { useSelected } from './use-selected.ts';
export interface Totals {
  worktrees: number;
  unread: number;
  changed: number;
  conflicted: number;
  colliding: number;
  waitingAgents: number;
}

export interface HeaderView {
  columns: number;
  repository: { title: string; root: string } | undefined;
  task: { title: string; step: string; tick: number } | undefined;
  pausedAt: string | undefined;
  hasRadarGaps: boolean;
  totals: Totals;
}

export function useHeader(): HeaderView {
  return useSelected((state) => {
    const { repository, tasks, tick, scan } = state;
    const task = tasks.at(-1);
    return {
      columns: state.size.columns,
      repository: repository && { title: repositoryTitle(repository), root: repository.root },
      task: task && { title: task.title, step: task.step, tick },
      pausedAt: state.pausedSync?.branch,
      hasRadarGaps: Boolean(scan?.gaps.length),
      totals: totalsOf(allWorktreeRows(state), state.agents, scan?.trunk?.id),
    };
  });
}

const totalsOf = memoizeLast(
  (rows: WorktreeRow[], agents: Agent[], defaultId: string | undefined): Totals => ({
    worktrees: rows.length,
    unread: rows.filter(({ status, problem, worktree }) => !status && !problem && !worktree.isMissing).length,
    changed: rows.filter(({ status }) => status && isDirty(status)).length,
    conflicted: rows.filter(({ status }) => status?.conflicted).length,
    colliding: rows.filter(({ rivals, worktree }) => rivals && worktree.id !== defaultId).length,
    waitingAgents: agents.filter(({ state }) => state === 'waiting').length,
  }),
);
