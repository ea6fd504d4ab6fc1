import { isDirty } from '../git/status.ts';
import type { Worktree } from '../git/worktrees.ts';
import type { Agent } from '../operations/agents/agent-status.ts';
import { hasNote } from '../operations/lazyworktree/note-format.ts';
import { isMerged } from '../operations/repository/history-facts.ts';
import type { WorktreeReport } from '../operations/worktrees/survey.ts';
import { pullJson } from './pulls.ts';

/** The public shape of a worktree. What could not be read is null, never a false "clean". */
export function worktreeJson(report: WorktreeReport): Record<string, unknown> {
  const { worktree, status, divergence, integration, lastActive } = report;
  return {
    ...worktreeIdentityJson(worktree),
    head: worktree.head,
    is_main: worktree.isMain,
    is_current: worktree.isCurrent,
    locked: worktree.lockReason !== null,
    lock_reason: worktree.lockReason || null,
    prunable: worktree.isMissing && worktree.lockReason === null && !worktree.isMain,
    missing: worktree.isMissing,
    operation: worktree.operation,
    dirty: status ? isDirty(status) : null,
    staged: status?.staged ?? null,
    modified: status?.modified ?? null,
    untracked: status?.untracked ?? null,
    conflicted: status?.conflicted ?? null,
    upstream: status?.upstream ?? null,
    ahead: status?.ahead ?? null,
    behind: status?.behind ?? null,
    unpushed: report.unpushed ?? null,
    base_ahead: divergence?.ahead ?? null,
    base_behind: divergence?.behind ?? null,
    merged: integration ? isMerged(integration) : null,
    fresh: integration ? integration === 'fresh' : null,
    last_active: lastActive === undefined ? null : new Date(lastActive * 1000).toISOString(),
    index: report.numbers?.index ?? null,
    port: report.numbers?.port ?? null,
    description: report.metadata?.description ?? null,
    tags: report.metadata?.tags ?? [],
    note_present: hasNote(report.metadata),
    note_updated_at: report.metadata?.updatedAt ?? null,
    jobs: report.jobs ?? [],
    pr: report.pull ? pullJson(report.pull) : null,
    parent: report.parent ?? null,
    needs_sync: report.needsSync ?? null,
    agents: (report.agents ?? []).map(agentJson),
    error: report.problem?.message ?? null,
  };
}

export function agentJson({ agent, session, state, at }: Agent): Record<string, unknown> {
  return { agent, session, state, since: new Date(at).toISOString() };
}

export function worktreeIdentityJson({ name, path, branch }: Worktree): Record<string, unknown> {
  return { name, path, branch };
}
