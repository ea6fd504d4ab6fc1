import { firstFew } from '../base/first-few.ts';
import { branchOf } from '../git/worktrees.ts';
import type { DefaultBranch } from '../operations/repository/default-branch.ts';
import type { WorktreeReport } from '../operations/worktrees/survey.ts';
import type { Line } from '../terminal/line.ts';
import { gap, joinLines, MUTED, span } from '../terminal/line.ts';
import { stashList } from './outcomes.ts';
import { shortId } from './words.ts';
import { aboutLine, agentsCell, arrows, NOT_YET_KNOWN, stateLabels, upstreamCell } from './worktree-cells.ts';

export type Entry = [label: string, value: Line];

/** What is known of one worktree, line by line. An entry with nothing to say is empty. */
export function worktreeEntries(
  row: WorktreeReport,
  base: DefaultBranch | null | undefined,
  aboutPull: Entry[],
): Entry[] {
  const { worktree } = row;
  return [
    [
      'Branch',
      spaced([span(branchOf(worktree) ?? shortId(worktree.head ?? ''), { color: 'info' })], stateLabels(row)),
    ],
    ['Upstream', upstreamInfo(row)],
    ['Base', baseInfo(row, base)],
    ['Locked', worktree.lockReason ? [span(worktree.lockReason)] : []],
    ['Stash', row.stashes?.[0] ? [span(stashList(row.stashes))] : []],
    ['Stack', row.parent ? [span('on ', MUTED), span(row.parent)] : []],
    ['Radar', row.rivals ? [span(`would conflict with ${firstFew(row.rivals, 8)}`, { color: 'error' })] : []],
    [
      'Agent',
      spaced(
        agentsCell(row),
        row.agents?.length
          ? [span([...new Set(row.agents.map(({ agent }) => agent))].join(', '), MUTED)]
          : [],
      ),
    ],
    ...aboutPull,
    ['About', aboutLine(row)],
  ];
}

/** Several lines under one label. */
export function labelled(label: string, lines: readonly Line[]): Entry[] {
  return lines.map((line, index) => [index ? '' : label, line]);
}

function upstreamInfo({ status, problem, worktree }: WorktreeReport): Line {
  if (!status) return problem || worktree.isMissing ? [span('unknown', MUTED)] : NOT_YET_KNOWN;
  return status.upstream ? spaced(upstreamCell(status), [span(status.upstream)]) : [span('none', MUTED)];
}

function baseInfo({ divergence, integration }: WorktreeReport, base: DefaultBranch | null | undefined): Line {
  if (base === undefined || divergence === undefined) return NOT_YET_KNOWN;
  if (base === null || divergence === null) return [span('none yet', MUTED)];
  if (integration === 'default') return [span('the default branch', MUTED)];
  const distance = arrows(divergence);
  return spaced(distance.length > 0 ? distance : [span('level with', MUTED)], [span(base.name)]);
}

export function spaced(...parts: Line[]): Line {
  return joinLines(parts, gap(1));
}
