import { type ReactElement, useMemo } from 'react';
import { placeColumns, tableHeading, tableRow } from '../../src/format/table.ts';
import { worktreeCells, worktreeColumns } from '../../src/format/worktree-cells.ts';
import { listState } from '../../src/store/lists.ts';
import { allWorktreeRows, worktreeRows } from '../../src/store/selectors/worktree-rows.ts';
import { gap, type Line, MUTED, span } from '../../src/terminal/line.ts';
import { highlight } from '../list-lines.ts';
import { Pane, type PaneProps } from './Pane.tsx';

const SORT_LABELS = { path: 'by path', active: 'by last commit', switched: 'by last switch' };

export function WorktreesPane({ state, rect }: PaneProps): ReactElement {
  const { now, base, config } = state;
  const everyRow = allWorktreeRows(state);
  const spacing = rect.width >= 70 ? 2 : 1;
  // Measured over all rows, so that columns hold still while the list is scrolled or filtered.
  const { cells, columns } = useMemo(() => {
    const byKey = new Map(everyRow.map((row) => [row.key, worktreeCells(row, now, config?.settings)]));
    return {
      cells: byKey,
      columns: placeColumns(worktreeColumns(base?.name), [...byKey.values()], rect.width - 4, spacing),
    };
  }, [everyRow, now, base, config, rect.width, spacing]);
  const rows = worktreeRows(state);
  const list = listState(state, 'worktrees');

  function drawRow(index: number): Line {
    const row = cells.get(rows[index]?.key ?? '');
    return row
      ? tableRow(
          columns,
          {
            ...row,
            name: highlight(withMark(row.name, state.markedIds.has(rows[index]?.key ?? '')), list),
            branch: highlight(row.branch, list),
            about: highlight(row.about, list),
          },
          spacing,
        )
      : [];
  }

  return (
    <Pane
      state={state}
      rect={rect}
      id="worktrees"
      title="Worktrees"
      note={[
        state.markedIds.size > 0
          ? span(`${state.markedIds.size} marked`, { color: 'error' })
          : span(SORT_LABELS[state.sortMode], MUTED),
      ]}
      head={[everyRow.length > 0 ? [gap(1), ...tableHeading(columns, spacing)] : []]}
      drawRow={drawRow}
      whenEmpty={{ text: 'No worktrees yet. Press c to create one.' }}
    />
  );
}

/** The mark takes the cell of the main worktree's sign, as that worktree cannot be marked. */
function withMark(name: Line, isMarked: boolean): Line {
  return isMarked ? name.with(1, span('✓ ', { color: 'error', bold: true })) : name;
}
