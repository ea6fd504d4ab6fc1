import type { ReactElement } from 'react';
import { topDialog, type ViewerSpec } from '../../src/store/dialogs.ts';
import { listState } from '../../src/store/lists.ts';
import { viewerLayout } from '../../src/store/selectors/dialog-layout.ts';
import { listView } from '../../src/store/selectors/list-view.ts';
import { BOLD, span } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { highlight, queryNote, visibleLines } from '../list-lines.ts';
import type { DialogProps } from './DialogView.tsx';

export function Viewer({ state, dialog }: DialogProps<ViewerSpec>): ReactElement {
  const list = listState(state, dialog.id);
  const { rect, rows } = viewerLayout(dialog, state.size, list.filter);
  const view = listView(state, dialog.id);
  return (
    <Frame
      rect={rect}
      title={[span(dialog.title, BOLD)]}
      topNote={queryNote(list)}
      isFocused={topDialog(state) === dialog}
      lines={visibleLines(view, false, (index) => highlight(rows[index]?.line ?? [], list))}
      scroll={{ headLines: 0, offset: view.offset, total: rows.length }}
    />
  );
}
