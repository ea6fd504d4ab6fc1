import { listState, selectedIndex } from '../lists.ts';
import type { AppState, ListRow } from '../state.ts';
import { boardLayout, cardRows } from './board.ts';
import { choiceLayout } from './choice-layout.ts';
import { choiceRows } from './choice-rows.ts';
import { commitFileRows, commitFilesLayout } from './commit-files.ts';
import { conflictScreenRows } from './conflict-view.ts';
import { dashboardLayout, dashboardRows } from './dashboard.ts';
import { viewerLayout } from './dialog-layout.ts';
import { diffRects, diffScreenRows, previewRows } from './diff-view.ts';
import { bodyRect, inside, type Rect } from './geometry.ts';
import { infoBlock } from './info-block.ts';
import { logRows } from './log-rows.ts';
import { paneRects } from './pane-layout.ts';
import { radarLayout, radarRows } from './radar-rows.ts';
import { statusRows } from './status-rows.ts';
import { worktreeRows } from './worktree-rows.ts';

/** A list as it is on screen. Keys, the mouse and the components all go by this. */
export interface ListView {
  rows: readonly ListRow[];
  /** Where the rows are drawn. */
  area: Rect;
  /** Text scrolls without a selected row. */
  hasCursor: boolean;
  index: number;
  offset: number;
}

const SCROLL_MARGIN = 2;

export function listView(state: AppState, id: string): ListView {
  const { rows, area, hasCursor } = listContent(state, id);
  const list = listState(state, id);
  const index = selectedIndex(rows, list);
  const margin = Math.min(SCROLL_MARGIN, Math.max(0, area.height - 1) >> 1);
  const following = Math.max(index + margin + 1 - area.height, Math.min(list.offset, index - margin));
  const offset = Math.max(0, Math.min(hasCursor ? following : index, rows.length - area.height));
  return { rows, area, hasCursor, index, offset };
}

function listContent(state: AppState, id: string): Pick<ListView, 'rows' | 'area' | 'hasCursor'> {
  const rects = paneRects(state);
  const hidden = bodyRect(state.size);
  if (id === 'worktrees')
    return { rows: worktreeRows(state), area: inside(rects.worktrees ?? hidden, 1), hasCursor: true };
  if (id === 'log') return { rows: logRows(state), area: inside(rects.log ?? hidden), hasCursor: true };
  if (id === 'status') {
    const infoLines = infoBlock(state).length;
    return {
      rows: statusRows(state),
      area: inside(rects.status ?? hidden, infoLines && infoLines + 1),
      hasCursor: true,
    };
  }
  if (id === 'preview')
    return { rows: previewRows(state), area: inside(rects.preview ?? hidden), hasCursor: false };
  if (id === 'hunks')
    return { rows: state.hunks, area: inside(radarLayout(state.size).detail), hasCursor: false };
  const dialog = state.dialogs.find((candidate) => candidate.id === id);
  if (dialog?.kind === 'diff')
    return {
      rows: diffScreenRows(state.size, dialog),
      area: inside(diffRects(state.size, dialog).diff),
      hasCursor: true,
    };
  if (dialog?.kind === 'conflict')
    return { rows: conflictScreenRows(state.size, dialog), area: inside(hidden), hasCursor: true };
  if (dialog?.kind === 'radar')
    return { rows: radarRows(state, dialog), area: inside(radarLayout(state.size).list, 1), hasCursor: true };
  if (dialog?.kind === 'dashboard')
    return {
      rows: dashboardRows(dialog, listState(state, id).filter),
      area: inside(dashboardLayout(state.size, dialog).list, 1),
      hasCursor: true,
    };
  if (dialog?.kind === 'board')
    return {
      rows: cardRows(dialog, dialog.column, listState(state, id).filter),
      area: inside(boardLayout(state.size, dialog).rects.get(dialog.column) ?? hidden),
      hasCursor: true,
    };
  if (dialog?.kind === 'commit')
    return {
      rows: commitFileRows(state, dialog),
      area: commitFilesLayout(state, dialog).area,
      hasCursor: true,
    };
  if (dialog?.kind === 'picker' || dialog?.kind === 'prompt' || dialog?.kind === 'checklist') {
    return { rows: choiceRows(state, dialog), area: choiceLayout(state, dialog).area, hasCursor: true };
  }
  if (dialog?.kind !== 'viewer') return { rows: [], area: hidden, hasCursor: false };
  const { rect, rows } = viewerLayout(dialog, state.size, listState(state, id).filter);
  return { rows, area: inside(rect), hasCursor: false };
}
