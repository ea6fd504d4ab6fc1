import type { ReactElement } from 'react';
import { count } from '../../src/format/words.ts';
import { type CommitFilesSpec, topDialog } from '../../src/store/dialogs.ts';
import { listState } from '../../src/store/lists.ts';
import { commitFileRows, commitFilesLayout } from '../../src/store/selectors/commit-files.ts';
import { listView } from '../../src/store/selectors/list-view.ts';
import { BOLD, type Color, gap, type Line, MUTED, span, spread } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { highlight, positionNote, queryNote, visibleLines } from '../list-lines.ts';
import type { DialogProps } from './DialogView.tsx';

const STATUS_COLORS: Record<string, Color> = { A: 'success', D: 'error', R: 'info' };

export function CommitFiles({ state, dialog }: DialogProps<CommitFilesSpec>): ReactElement {
  const { rect, head } = commitFilesLayout(state, dialog);
  const rows = commitFileRows(state, dialog);
  const view = listView(state, dialog.id);
  const list = listState(state, dialog.id);
  const isOnTop = topDialog(state) === dialog;

  function drawRow(index: number, width: number): Line {
    const row = rows[index];
    const [file] = row?.files ?? [];
    if (!row || !file) return [];
    const name = highlight([span(row.isFolder ? `${row.name}/` : row.name)], list);
    if (row.isFolder) return [gap(row.depth * 2), span(row.isCollapsed ? '▸ ' : '▾ ', MUTED), ...name];
    const counts =
      file.added === null
        ? [span('binary', MUTED)]
        : [span(`+${file.added} `, { color: 'success' }), span(`-${file.deleted}`, { color: 'error' })];
    const status = span(`${file.status} `, { color: STATUS_COLORS[file.status] ?? 'warning' });
    return spread(
      [gap(row.depth * 2), status, ...name, span(file.oldPath ? ` ← ${file.oldPath}` : '', MUTED)],
      counts,
      width,
    );
  }

  const message = head.map((text, index) => [gap(1), span(text, index === 0 ? MUTED : {})]);
  return (
    <Frame
      rect={rect}
      title={[span(dialog.title, BOLD)]}
      topNote={queryNote(list)}
      bottomNote={positionNote(view)}
      isFocused={isOnTop}
      lines={[
        ...message,
        { label: [span(count(dialog.files.length, 'file'), MUTED)] },
        ...visibleLines(view, isOnTop, drawRow),
      ]}
      scroll={{ headLines: head.length + 1, offset: view.offset, total: rows.length }}
    />
  );
}
