import type { ReactElement } from 'react';
import { type DiffSpec, topDialog } from '../../src/store/dialogs.ts';
import { listState } from '../../src/store/lists.ts';
import { bodyRect } from '../../src/store/selectors/geometry.ts';
import { listView } from '../../src/store/selectors/list-view.ts';
import { BOLD, MUTED, span } from '../../src/terminal/line.ts';
import { diffLines } from '../diff-view.ts';
import { Frame } from '../Frame.tsx';
import { noticeLines, positionNote, queryNote } from '../list-lines.ts';
import type { DialogProps } from './DialogView.tsx';

export function DiffViewer({ state, dialog }: DialogProps<DiffSpec>): ReactElement {
  const view = listView(state, dialog.id);
  const list = listState(state, dialog.id);
  const path = dialog.rows[view.index]?.file?.path;
  const query = queryNote(list);
  return (
    <Frame
      rect={bodyRect(state.size)}
      title={[span(dialog.source.title, BOLD)]}
      topNote={query.length > 0 || !path || path === dialog.source.title ? query : [span(path, MUTED)]}
      bottomNote={positionNote(view)}
      isFocused={topDialog(state) === dialog}
      lines={
        dialog.rows.length > 0
          ? diffLines(view, dialog.rows, list, dialog.shift)
          : noticeLines('No differences.', view.area.width)
      }
      scroll={{ headLines: 0, offset: view.offset, total: dialog.rows.length }}
    />
  );
}
