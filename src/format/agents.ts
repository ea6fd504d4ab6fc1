import type { Worktree } from '../git/worktrees.ts';
import type { DashboardRow } from '../operations/agents/dashboard.ts';
import { timelineOf } from '../operations/agents/dashboard.ts';
import type { Sent } from '../operations/agents/steer.ts';
import { totalTokens } from '../operations/agents/token-usage.ts';
import { repositoryTitle } from '../operations/repository/open-repository.ts';
import type { Line, Style } from '../terminal/line.ts';
import { MUTED, span } from '../terminal/line.ts';
import { changeCounts } from './diff-lines.ts';
import type { Cells, Column } from './table.ts';
import { age } from './words.ts';
import { AGENT_COLORS } from './worktree-cells.ts';
import { agentJson } from './worktree-json.ts';

const TIMELINE_PARTS = 20;
const BARS = '▁▂▃▄▅▆▇█';

export const DASHBOARD_COLUMNS: readonly Column[] = [
  { id: 'state', title: 'State', rank: 1 },
  { id: 'agent', title: 'Agent', rank: 2, shrinksTo: 8 },
  { id: 'repository', title: 'Repository', rank: 3, shrinksTo: 10 },
  { id: 'worktree', title: 'Worktree', rank: 0, shrinksTo: 14 },
  { id: 'since', title: 'Since', rank: 8, align: 'right' },
  { id: 'size', title: 'Diff', rank: 4 },
  { id: 'timeline', title: 'Last hour', rank: 5 },
  { id: 'tokens', title: 'Tokens', rank: 6, align: 'right' },
  { id: 'cost', title: 'Cost', rank: 7, align: 'right' },
  { id: 'task', title: 'Task', rank: 9, shrinksTo: 12 },
];

export function dashboardCells(
  { workspace, worktree, agent, usage, size, queued }: DashboardRow,
  now: number,
): Cells {
  const text = (value: string | undefined, style?: Style): Line => (value ? [span(value, style)] : []);
  return {
    state: [
      ...text(agent && `${agent.state === 'done' ? '● ' : ''}${agent.state}`, {
        color: AGENT_COLORS[agent?.state ?? 'idle'],
      }),
      ...text(queued > 0 ? ` ✉${queued}` : '', { color: 'accent' }),
    ],
    agent: text(agent?.agent),
    repository: text(repositoryTitle(workspace.repository), MUTED),
    worktree: text(worktree.label, agent ? {} : MUTED),
    since: text(agent && age(agent.at / 1000, now / 1000), MUTED),
    size: size ? changeCounts(size) : [],
    timeline: agent
      ? timelineOf(agent, TIMELINE_PARTS, now).map(({ state, share }) =>
          span(share > 0 ? BARS.charAt(Math.min(BARS.length - 1, share * BARS.length)) : '·', {
            color: AGENT_COLORS[state],
          }),
        )
      : [],
    tokens: text(usage && compact(totalTokens(usage))),
    cost: text(usage?.cost?.toFixed(2)),
    task: text(agent?.task, MUTED),
  };
}

export function dashboardJson({
  workspace,
  worktree,
  agent,
  usage,
  size,
  queued,
}: DashboardRow): Record<string, unknown> {
  const { cost = null, ...tokens } = usage ?? {};
  return {
    ...(agent && agentJson(agent)),
    repo: repositoryTitle(workspace.repository),
    name: worktree.name,
    path: worktree.path,
    unread: agent?.state === 'done',
    task: agent?.task ?? null,
    pane: (agent?.isAlive && agent.tmuxPane) || null,
    queued,
    added: size?.added ?? null,
    deleted: size?.deleted ?? null,
    timeline: (agent?.history ?? []).map(([at, state]) => ({ since: new Date(at).toISOString(), state })),
    tokens: usage ? tokens : null,
    cost,
  };
}

export function sentSummary({ label }: Worktree, { outcome, agent, reason }: Sent): string {
  if (outcome === 'queued') return `Queued for the next turn in ${label}, as ${reason}.`;
  return outcome === 'sent'
    ? `Sent to ${agent?.agent} in ${label}.`
    : `Pasted in ${label}, without Enter, as a question came up there.`;
}

function compact(amount: number): string {
  return amount < 1000
    ? String(amount)
    : amount < 999_950
      ? `${(amount / 1e3).toFixed(1)}k`
      : `${(amount / 1e6).toFixed(1)}M`;
}
