import { firstFew } from '../../base/first-few.ts';
import { abbreviateHome } from '../../base/paths.ts';
import { markdownLines } from '../../format/markdown.ts';
import { stashList } from '../../format/outcomes.ts';
import { checkLine, pullCell, worstFirst } from '../../format/pulls.ts';
import { age, shortId } from '../../format/words.ts';
import {
  aboutLine,
  agentsCell,
  arrows,
  NOT_YET_KNOWN,
  stateLabels,
  upstreamCell,
} from '../../format/worktree-cells.ts';
import { branchOf } from '../../git/worktrees.ts';
import type { DefaultBranch } from '../../operations/repository/default-branch.ts';
import type { WorktreeReport } from '../../operations/worktrees/survey.ts';
import { fit, gap, joinLines, type Line, MUTED, span, truncate } from '../../terminal/line.ts';
import type { AppState } from '../state.ts';
import { paneRects } from './pane-layout.ts';
import { statusRows } from './status-rows.ts';
import { selectedWorktreeRow } from './worktree-rows.ts';

const LABEL_WIDTH = 9;
const ROWS_KEPT_FOR_FILES = 3;
const MOST_CHECKS = 5;
const MOST_NOTE_LINES = 8;

/** The lines above the status pane's files. They give way when the pane is short. */
export function infoBlock(state: AppState): Line[] {
  const row = selectedWorktreeRow(state);
  const rect = paneRects(state).status;
  if (!row || !rect) return [];
  const { worktree } = row;
  const branch = branchOf(worktree);
  // While the files have the focus, they come first.
  const keptForFiles = Math.max(ROWS_KEPT_FOR_FILES, state.focus === 'status' ? statusRows(state).length : 0);
  const entries: [string, Line][] = [
    ['Path', truncate([span(abbreviateHome(worktree.path))], rect.width - 4 - LABEL_WIDTH, 'start')],
    ['Branch', spaced([span(branch ?? shortId(worktree.head ?? ''), { color: 'info' })], stateLabels(row))],
    ['Upstream', upstreamInfo(row)],
    ['Base', baseInfo(row, state.base)],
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
    ...pullEntries(row, state),
    ['About', aboutLine(row)],
    ...markdownLines(row.metadata?.note ?? '')
      .slice(0, MOST_NOTE_LINES)
      .map((line, index): [string, Line] => [index ? '' : 'Note', line]),
  ];
  return entries
    .filter(([, value]) => value.length > 0)
    .map(([label, value]) => [gap(1), ...fit([span(label, MUTED)], LABEL_WIDTH), ...value])
    .slice(0, Math.max(0, rect.height - 3 - keptForFiles));
}

function pullEntries({ pull }: WorktreeReport, { checks, knownPulls, now }: AppState): [string, Line][] {
  if (!pull) return [];
  const when = pull.isOld
    ? [
        span(knownPulls?.fetchedAt ? `(old: ${age(knownPulls.fetchedAt / 1000, now)})` : '(old)', {
          color: 'warning',
        }),
      ]
    : [];
  const list = worstFirst(checks.get(pull.headCommit)?.list ?? []);
  const lines = list.slice(0, MOST_CHECKS).map(checkLine);
  if (list.length > MOST_CHECKS) lines.push([span(`and ${list.length - MOST_CHECKS} more`, MUTED)]);
  return [
    ['PR', spaced(pullCell(pull), when, [span(pull.title)])],
    ...lines.map((line, index): [string, Line] => [index ? '' : 'Checks', line]),
  ];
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

function spaced(...parts: Line[]): Line {
  return joinLines(parts, gap(1));
}
