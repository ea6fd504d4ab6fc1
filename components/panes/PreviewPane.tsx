import type { ReactElement } from 'react';
import { listState } from '../../src/store/lists.ts';
import { listView } from '../../src/store/selectors/list-view.ts';
import { MUTED, span, truncate } from '../../src/terminal/line.ts';
import { diffLines } from '../diff-view.ts';
import { Frame } from '../Frame.tsx';
import { noticeLines } from '../list-lines.ts';
import type { PaneProps } from './Pane.tsx';

export function PreviewPane({ state, rect }: PaneProps): ReactElement {
  const view = listView(state, 'preview');
  const { title = '', rows = [] } = state.preview ?? {};
  const notice = noticeLines('The diff of the selected file or commit shows here.', rect.width - 2);
  return (
    <Frame
      rect={rect}
      title={[span('Diff '), ...truncate([span(title, MUTED)], rect.width - 12, 'start')]}
      isFocused={false}
      lines={rows.length > 0 ? diffLines(view, rows, listState(state, 'preview')) : notice}
      scroll={{ headLines: 0, offset: view.offset, total: rows.length }}
    />
  );
}
