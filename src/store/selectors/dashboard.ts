import { memoizeLast } from '../../base/memoize.ts';
import { dashboardCells } from '../../format/agents.ts';
import type { Cells } from '../../format/table.ts';
import type { DashboardRow } from '../../operations/agents/dashboard.ts';
import { lineText } from '../../terminal/line.ts';
import type { Size } from '../../terminal/terminal.ts';
import type { DashboardSpec } from '../dialog-specs.ts';
import { matcherFor } from '../lists.ts';
import type { ListRow } from '../state.ts';
import type { Rect } from './geometry.ts';
import { bodyRect } from './geometry.ts';

export interface DashboardListRow extends ListRow {
  row: DashboardRow;
  cells: Cells;
}

/** The list takes what it needs, up to three fifths. The pane has the rest. */
export function dashboardLayout(size: Size, { rows }: DashboardSpec): { list: Rect; pane: Rect } {
  const body = bodyRect(size);
  const height = Math.max(
    Math.min(4, body.height - 2),
    Math.min(rows.length + 3, Math.ceil(body.height * 0.6)),
  );
  return {
    list: { ...body, height },
    pane: { ...body, top: body.top + height, height: body.height - height },
  };
}

export function dashboardRows({ rows, now }: DashboardSpec, filter: string): DashboardListRow[] {
  return filtered(rows, now, filter);
}

const filtered = memoizeLast(
  (rows: readonly DashboardRow[], now: number, filter: string): DashboardListRow[] => {
    const matches = matcherFor(filter);
    return rows
      .map((row) => {
        const cells = dashboardCells(row, now);
        return {
          key: row.key,
          text: ['state', 'agent', 'repository', 'worktree', 'task']
            .map((id) => lineText(cells[id] ?? []))
            .join(' '),
          row,
          cells,
        };
      })
      .filter(({ text }) => matches(text));
  },
);
