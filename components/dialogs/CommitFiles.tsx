import type { ReactElement } from 'react';
import { useCommitFiles } from '../../hooks/use-dialogs.ts';
import { count } from '../../src/format/words.ts';
import type { CommitFilesSpec } from '../../src/store/dialog-specs.ts';
import { BOLD, type Color, gap, type Line, MUTED, span, spread } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { highlight, positionNote, queryNote, visibleLines } from '../list-lines.ts';
import type { DialogProps } from './dialog-props.ts';

const STATUS_COLORS: Record<string, Color> = { A: 'success', D: 'error', R: 'info' };

export function CommitFiles({ dialog }: DialogProps<CommitFilesSpec>): ReactElement {
  const { rect, head, rows, view, list, isOnTop } = useCommitFiles(dialog);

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
