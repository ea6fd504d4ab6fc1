import { memo, type ReactElement, useMemo } from 'react';
import { useWorktreesPane } from '../../hooks/use-panes.ts';
import { placeColumns, tableHeading, tableRow } from '../../src/format/table.ts';
import { doNamesTellBranches, worktreeCells, worktreeColumns } from '../../src/format/worktree-cells.ts';
import { howTo } from '../../src/store/action-keys.ts';
import { gap, type Line, MUTED, span } from '../../src/terminal/line.ts';
import { highlight } from '../list-lines.ts';
import { Pane, type PaneProps } from './Pane.tsx';

const SORT_LABELS = { path: 'by path', active: 'by last commit', switched: 'by last switch' };

export const WorktreesPane = memo(function WorktreesPane({ rect }: PaneProps): ReactElement {
  const pane = useWorktreesPane();
  const { rows, everyRow, list, now, baseName, settings, markedIds, sortMode } = pane;
  const spacing = rect.width >= 70 ? 2 : 1;
  // Measured over all rows, so that columns hold still while the list is scrolled or filtered.
  const { cells, columns } = useMemo(() => {
    const byKey = new Map(everyRow.map((row) => [row.key, worktreeCells(row, now, settings)]));
    const isRepeated = doNamesTellBranches(everyRow, baseName);
    const wanted = worktreeColumns(baseName).filter(({ id }) => id !== 'branch' || !isRepeated);
    return {
      cells: byKey,
      columns: placeColumns(wanted, [...byKey.values()], rect.width - 4, spacing),
    };
  }, [everyRow, now, baseName, settings, rect.width, spacing]);

  function drawRow(index: number): Line {
    const row = cells.get(rows[index]?.key ?? '');
    return row
      ? tableRow(
          columns,
          {
            ...row,
            name: highlight(withMark(row.name, markedIds.has(rows[index]?.key ?? '')), list),
            branch: highlight(row.branch, list),
            about: highlight(row.about, list),
          },
          spacing,
        )
      : [];
  }

  return (
    <Pane
      rect={rect}
      id="worktrees"
      pane={pane}
      title="Worktrees"
      note={[
        markedIds.size > 0
          ? span(`${markedIds.size} marked`, { color: 'error' })
          : span(SORT_LABELS[sortMode], MUTED),
      ]}
      head={[everyRow.length > 0 ? [gap(1), ...tableHeading(columns, spacing)] : []]}
      drawRow={drawRow}
      whenEmpty={{ text: `No worktrees yet. To create one, ${howTo('worktree-create')}.` }}
    />
  );
});

/** The mark takes the cell of the main worktree's sign, as that worktree cannot be marked. */
function withMark(name: Line, isMarked: boolean): Line {
  return isMarked ? name.with(1, span('✓ ', { color: 'error', bold: true })) : name;
}
