import type { Settings } from '../config/schema.ts';
import type { Divergence } from '../git/ancestry.ts';
import type { ChangeCounts, WorktreeStatus } from '../git/status.ts';
import { branchOf, type Worktree } from '../git/worktrees.ts';
import { MOST_URGENT_FIRST } from '../operations/agents/agent-status.ts';
import { isMerged } from '../operations/repository/history-facts.ts';
import type { WorktreeReport } from '../operations/worktrees/survey.ts';
import type { Job } from '../storage/jobs.ts';
import { type Color, gap, joinLines, type Line, MUTED, span, truncate } from '../terminal/line.ts';
import { worktreeColor } from './colors.ts';
import { NERD_ICONS } from './icons.ts';
import { pullCell } from './pulls.ts';
import type { Cells, Column } from './table.ts';
import { age, shortId } from './words.ts';

export type WorktreeColumn =
  'name' | 'branch' | 'changes' | 'upstream' | 'base' | 'state' | 'age' | 'about' | 'pull' | 'agents';

type CellSettings = Pick<Settings, 'show_icons' | 'icon_set' | 'max_name_length' | 'worktree_colors'>;

export const CHANGE_KINDS: { kind: keyof ChangeCounts; mark: string; color: Color }[] = [
  { kind: 'conflicted', mark: '!', color: 'error' },
  { kind: 'staged', mark: '+', color: 'success' },
  { kind: 'modified', mark: '~', color: 'warning' },
  { kind: 'untracked', mark: '?', color: 'info' },
];

export const AGENT_COLORS = { waiting: 'warning', done: 'success', busy: 'info', idle: 'muted' } as const;

export const NOT_YET_KNOWN: Line = [span('…', MUTED)];

export function worktreeColumns(baseName: string | undefined): Column<WorktreeColumn>[] {
  return [
    { id: 'name', title: '   Name', rank: 0, shrinksTo: 19 },
    { id: 'branch', title: 'Branch', rank: 6, shrinksTo: 14 },
    { id: 'changes', title: 'Changes', rank: 1, atLeast: 8 },
    { id: 'upstream', title: 'Remote', rank: 4 },
    { id: 'base', title: baseName && baseName.length <= 8 ? `±${baseName}` : '±base', rank: 3, atLeast: 5 },
    { id: 'state', title: 'State', rank: 2, shrinksTo: 13 },
    { id: 'agents', title: 'Agent', rank: 1.5, shrinksTo: 7 },
    { id: 'pull', title: 'PR', rank: 2.5, shrinksTo: 8 },
    { id: 'age', title: 'Age', rank: 5, atLeast: 3, align: 'right' },
    { id: 'about', title: 'About', rank: 7, shrinksTo: 10 },
  ];
}

export function worktreeCells(
  report: WorktreeReport,
  now: number,
  settings: CellSettings | undefined,
): Cells<WorktreeColumn> {
  const { worktree, status, divergence, lastActive } = report;
  return {
    name: [...marks(report), span(report.treePrefix ?? '', MUTED), ...nameCell(report, settings)],
    branch: branchCell(worktree),
    changes: changesCell(report),
    upstream: status ? upstreamCell(status) : [],
    base: divergence === undefined ? NOT_YET_KNOWN : arrows(divergence),
    state: stateLabels(report),
    pull: pullCell(report.pull),
    agents: agentsCell(report),
    about: aboutLine(report),
    age: lastActive === undefined ? [] : [span(age(lastActive, now), MUTED)],
  };
}

/** Most urgent first, as a narrow column shows only the start. */
export function stateLabels({
  worktree,
  integration,
  sessions = [],
  stashes = [],
  jobs = [],
  needsSync,
  hasChildToSync,
}: WorktreeReport): Line {
  const label = (text: string | null | false | undefined, color: Color): Line =>
    text ? [span(text, { color })] : [];
  return joinLines(
    [
      label(worktree.isMissing && 'missing', 'error'),
      label(worktree.operation && [worktree.operation, worktree.progress].join(' ').trim(), 'warning'),
      label(worktree.lockReason !== null && 'locked', 'warning'),
      ...[...new Set(sessions.map(({ multiplexer }) => multiplexer))].map((name) => label(name, 'info')),
      label(needsSync ? 'needs sync' : hasChildToSync && 'sync children', 'warning'),
      ...jobLabels(jobs).map(([text, color]) => label(text, color)),
      label(stashes.length > 0 && `stash${stashes.length > 1 ? `×${stashes.length}` : ''}`, 'accent'),
      label(branchOf(worktree) === null && 'detached', 'accent'),
      label(integration && isMerged(integration) && 'merged', 'success'),
      label(integration === 'fresh' && branchOf(worktree) !== null && 'fresh', 'muted'),
    ],
    gap(1),
  );
}

/** A baseline's result always shows; another hook only while it runs, or when it has failed. */
function jobLabels(jobs: readonly Job[]): [text: string, color: Color][] {
  return ['baseline', 'hook'].flatMap((kind): [string, Color][] => {
    const states = jobs
      .filter(({ name }) => name.startsWith('baseline') === (kind === 'baseline'))
      .map(({ state }) => state);
    if (states.includes('failed')) return [[`${kind} ✗`, 'error']];
    if (states.includes('running')) return [[`${kind}…`, 'info']];
    return kind === 'baseline' && states.length > 0 ? [['baseline ✓', 'success']] : [];
  });
}

export function arrows(divergence: Divergence | null): Line {
  if (!divergence) return [];
  const ahead = divergence.ahead > 0 ? [span(`↑${divergence.ahead}`, { color: 'info' })] : [];
  const behind = divergence.behind > 0 ? [span(`↓${divergence.behind}`, { color: 'warning' })] : [];
  return [...ahead, ...behind];
}

export function upstreamCell({ upstream, ahead, behind }: WorktreeStatus): Line {
  if (upstream === null) return [];
  if (ahead === null || behind === null) return [span('gone', { color: 'error' })];
  return ahead + behind === 0 ? [span('✓', { color: 'success' })] : arrows({ ahead, behind });
}

export function agentsCell({ agents = [] }: Pick<WorktreeReport, 'agents'>): Line {
  const parts = MOST_URGENT_FIRST.map((state) => {
    const amount = agents.filter((agent) => agent.state === state).length;
    return amount === 0
      ? []
      : [
          span(amount > 1 ? `${state}×${amount}` : state, {
            color: AGENT_COLORS[state],
            bold: state === 'waiting',
          }),
        ];
  });
  return joinLines(parts, gap(1));
}

/** The conflict mark sits beside the name, so that it survives the narrowest window. */
function marks({ worktree: { isCurrent, isMain }, rivals, integration }: WorktreeReport): Line {
  return [
    span(isCurrent ? '*' : ' ', { color: 'success', bold: true }),
    rivals && integration !== 'default'
      ? span('✗ ', { color: 'error', bold: true })
      : span(isMain ? '^ ' : '  ', { color: 'accent' }),
  ];
}

export function aboutLine({ metadata: { tags = [], description } = {} }: WorktreeReport): Line {
  return joinLines(
    [
      ...tags.map((tag) => [span(`#${tag}`, { color: 'accent' })]),
      description ? [span(description, MUTED)] : [],
    ],
    gap(1),
  );
}

function nameCell({ worktree, metadata = {} }: WorktreeReport, settings: CellSettings | undefined): Line {
  const hasIcons = settings?.show_icons && settings.icon_set === 'nerd-font-v3';
  const standard = hasIcons
    ? [span(`${worktree.isMain ? NERD_ICONS.main : NERD_ICONS.worktree} `, MUTED)]
    : [];
  const icon = metadata.icon && settings?.show_icons ? [span(`${metadata.icon} `)] : standard;
  const name = [
    span(
      worktree.label,
      worktree.isMissing
        ? MUTED
        : {
            bold: worktree.isCurrent || metadata.isBold,
            color: worktreeColor(metadata, settings?.worktree_colors),
          },
    ),
  ];
  return [...icon, ...truncate(name, settings?.max_name_length || Number.POSITIVE_INFINITY)];
}

function branchCell(worktree: Worktree): Line {
  const branch = branchOf(worktree);
  if (branch === null) return worktree.head ? [span(shortId(worktree.head), MUTED)] : [];
  return branch === worktree.name ? [] : [span(branch, { color: 'info' })];
}

function changesCell({ worktree, status, problem }: WorktreeReport): Line {
  if (worktree.isMissing) return [span('–', MUTED)];
  if (problem) return [span(problem.code === 'unresponsive' ? 'no reply' : '✗ error', { color: 'error' })];
  if (!status) return NOT_YET_KNOWN;
  const counts = CHANGE_KINDS.filter(({ kind }) => status[kind] > 0);
  if (counts.length === 0) return [span('clean', MUTED)];
  return joinLines(
    counts.map(({ kind, mark, color }) => [span(`${mark}${status[kind]}`, { color })]),
    gap(1),
  );
}

/** Whether the names already tell every branch: as `feat-login` does `feat/login`, and the main worktree the default branch. */
export function doNamesTellBranches(
  reports: readonly WorktreeReport[],
  baseName: string | undefined,
): boolean {
  return reports.every(({ worktree }) => {
    const branch = branchOf(worktree);
    return (
      branch === null ||
      branch.replaceAll('/', '-') === worktree.name ||
      branch === worktree.label ||
      (worktree.isMain && branch === (baseName ?? branch))
    );
  });
}
