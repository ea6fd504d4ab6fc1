import type { ReactElement } from 'react';
import { useDialog } from '../../hooks/use-dialogs.ts';
import { DASHBOARD_COLUMNS } from '../../src/format/agents.ts';
import { placeColumns, tableHeading, tableRow } from '../../src/format/table.ts';
import { agentsCell } from '../../src/format/worktree-cells.ts';
import type { DashboardSpec } from '../../src/store/dialog-specs.ts';
import { dashboardLayout, dashboardRows } from '../../src/store/selectors/dashboard.ts';
import { BOLD, gap, joinLines, span } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { highlight, noticeLines, positionNote, queryNote, visibleLines } from '../list-lines.ts';
import type { DialogProps } from './dialog-props.ts';

export function DashboardView({ dialog }: DialogProps<DashboardSpec>): ReactElement {
  const { size, view, list, isOnTop } = useDialog(dialog);
  const rects = dashboardLayout(size, dialog);
  const rows = dashboardRows(dialog, list.filter);
  const columns = placeColumns(
    DASHBOARD_COLUMNS,
    rows.map(({ cells }) => cells),
    view.area.width - 2,
    2,
  );
  const selected = rows[view.index]?.row;
  const shown = dialog.pane?.key === selected?.key ? dialog.pane?.lines : [];
  const agents = dialog.rows.flatMap(({ agent }) => agent ?? []);
  return (
    <>
      <Frame
        rect={rects.list}
        title={joinLines([[span('Agents', BOLD)], agentsCell({ agents })], gap(2))}
        topNote={queryNote(list)}
        bottomNote={positionNote(view)}
        isFocused={isOnTop}
        lines={[
          [gap(1), ...tableHeading(columns, 2)],
          ...visibleLines(view, isOnTop, (index) =>
            highlight(tableRow(columns, rows[index]?.cells ?? {}, 2), list),
          ),
        ]}
        scroll={{ headLines: 1, offset: view.offset, total: rows.length }}
      />
      <Frame
        rect={rects.pane}
        title={
          selected
            ? [span(`${selected.agent ? `${selected.agent.agent} in ` : ''}${selected.worktree.label}`)]
            : []
        }
        isFocused={false}
        lines={
          selected?.agent?.isAlive && selected.agent.tmuxPane
            ? (shown ?? []).slice(Math.min(-1, 2 - rects.pane.height)).map((line) => [gap(1), span(line)])
            : noticeLines(
                selected?.agent
                  ? 'This agent is in no tmux pane.'
                  : 'No agent has reported here. lwt agent setup lets them.',
                rects.pane.width - 2,
              )
        }
      />
    </>
  );
}
