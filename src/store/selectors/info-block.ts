import { abbreviateHome } from '../../base/paths.ts';
import { markdownLines } from '../../format/markdown.ts';
import { checkLine, pullCell, worstFirst } from '../../format/pulls.ts';
import { age } from '../../format/words.ts';
import { labelled, spaced, worktreeEntries } from '../../format/worktree-entries.ts';
import type { WorktreeReport } from '../../operations/worktrees/survey.ts';
import { fit, gap, type Line, MUTED, span, truncate } from '../../terminal/line.ts';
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

  // While the files have the focus, they come first.
  const keptForFiles = Math.max(ROWS_KEPT_FOR_FILES, state.focus === 'status' ? statusRows(state).length : 0);
  const entries: [string, Line][] = [
    ['Path', truncate([span(abbreviateHome(worktree.path))], rect.width - 4 - LABEL_WIDTH, 'start')],
    ...worktreeEntries(row, state.base, pullEntries(row, state)),
    ...labelled('Note', markdownLines(row.metadata?.note ?? '').slice(0, MOST_NOTE_LINES)),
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
  return [['PR', spaced(pullCell(pull), when, [span(pull.title)])], ...labelled('Checks', lines)];
}
