import { debug } from '../../base/debug-log.ts';
import { explainError } from '../../base/errors.ts';
import { warn } from '../../base/warnings.ts';
import type { ConfigRequest } from '../../config/sources.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { queuedMessages } from '../../storage/agent-inbox.ts';
import type { AgentState } from '../../storage/agent-records.ts';
import { comparisonChanges } from '../changes/diffs.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import type { Workspace } from '../repository/workspace.ts';
import { configure } from '../repository/workspace.ts';
import type { Agent } from './agent-status.ts';
import { byUrgency } from './agent-status.ts';
import { agentsAsSeen } from './look.ts';
import { HISTORY_MS } from './record-event.ts';
import type { Usage } from './token-usage.ts';
import { usageOf } from './token-usage.ts';

/** One agent, or a worktree that has none. */
export interface DashboardRow {
  key: string;
  workspace: Workspace;
  worktree: Worktree;
  agent?: Agent;
  usage?: Usage;
  queued: number;
  /** Since its base, uncommitted work included. */
  size?: DiffSize;
}

export interface DiffSize {
  added: number;
  deleted: number;
}

/** A repository whose config is wrong is reported and left out. */
export async function configureAll(
  repositories: readonly OpenedRepository[],
  request: ConfigRequest,
): Promise<Workspace[]> {
  const configured = await Promise.all(
    repositories.map((opened) =>
      configure(opened, request).catch((error: unknown) => {
        warn(explainError(error).message);
        return [];
      }),
    ),
  );
  return configured.flat();
}

/** Agents first, the most urgent at the top; then the worktrees that have none. */
export async function readDashboard(workspaces: readonly Workspace[]): Promise<DashboardRow[]> {
  const rows: DashboardRow[] = [];
  for (const workspace of workspaces) {
    const agents = await agentsAsSeen(workspace.worktrees);
    for (const worktree of workspace.worktrees.filter(({ isMissing }) => !isMissing)) {
      const row = {
        key: worktree.path,
        workspace,
        worktree,
        queued: queuedMessages(worktree.adminDir).length,
      };
      const own = agents.filter(({ worktreeId }) => worktreeId === worktree.id);
      if (own.length === 0) rows.push(row);
      for (const agent of own)
        rows.push({
          ...row,
          key: `${row.key} ${agent.session}`,
          agent,
          usage: await usageOf(agent, workspace.config.settings.agent_rates),
        });
    }
  }
  return rows.sort((a, b) =>
    a.agent && b.agent ? byUrgency(a.agent, b.agent) : Number(!a.agent) - Number(!b.agent),
  );
}

export async function diffSizeOf({ workspace, worktree }: DashboardRow): Promise<DiffSize | undefined> {
  const changes = await comparisonChanges(workspace, worktree).catch(debug);
  const total = (field: keyof DiffSize): number =>
    (changes ?? []).reduce((sum, change) => sum + (change[field] ?? 0), 0);
  return changes ? { added: total('added'), deleted: total('deleted') } : undefined;
}

/** The last hour in equal parts, each with the state that it spent most of its working time in, and that share. */
export function timelineOf(
  { history = [], state, at }: Agent,
  parts: number,
  now: number,
): { state: AgentState; share: number }[] {
  // A state that no event has told of began some time after the last one.
  const changes: [number, AgentState][] = history.at(-1)?.[1] === state ? history : [...history, [at, state]];
  const length = HISTORY_MS / parts;
  return Array.from({ length: parts }, (_, part) => {
    const start = now - HISTORY_MS + part * length;
    const spent = (wanted: AgentState): number =>
      changes.reduce(
        (sum, [from, each], place) =>
          sum +
          (each === wanted
            ? Math.max(0, Math.min(changes[place + 1]?.[0] ?? now, start + length) - Math.max(from, start))
            : 0),
        0,
      );
    const [busy, waiting] = [spent('busy'), spent('waiting')];
    return {
      state: busy + waiting === 0 ? 'idle' : waiting > busy ? 'waiting' : 'busy',
      share: (busy + waiting) / length,
    };
  });
}
