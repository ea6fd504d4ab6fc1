import type { ReactElement } from 'react';
import { useDialog } from '../../hooks/use-dialogs.ts';
import type { DiffSpec } from '../../src/store/dialog-specs.ts';
import { bodyRect } from '../../src/store/selectors/geometry.ts';
import { BOLD, MUTED, span } from '../../src/terminal/line.ts';
import { diffLines } from '../diff-view.ts';
import { Frame } from '../Frame.tsx';
import { noticeLines, positionNote, queryNote } from '../list-lines.ts';
import type { DialogProps } from './dialog-props.ts';

export function DiffViewer({ dialog }: DialogProps<DiffSpec>): ReactElement {
  const { size, view, list, isOnTop } = useDialog(dialog);
  const path = dialog.rows[view.index]?.file?.path;
  const query = queryNote(list);
  return (
    <Frame
      rect={bodyRect(size)}
      title={[span(dialog.source.title, BOLD)]}
      topNote={query.length > 0 || !path || path === dialog.source.title ? query : [span(path, MUTED)]}
      bottomNote={positionNote(view)}
      isFocused={isOnTop}
      lines={
        dialog.rows.length > 0
          ? diffLines(view, dialog.rows, list, dialog.shift)
          : noticeLines('No differences.', view.area.width)
      }
      scroll={{ headLines: 0, offset: view.offset, total: dialog.rows.length }}
    />
  );
}
