import type { ReactElement } from 'react';
import { memo } from 'react';
import { usePreviewPane } from '../../hooks/use-panes.ts';
import { MUTED, span, truncate } from '../../src/terminal/line.ts';
import { diffLines } from '../diff-view.ts';
import { Frame } from '../Frame.tsx';
import { noticeLines } from '../list-lines.ts';
import type { PaneProps } from './Pane.tsx';

export const PreviewPane = memo(function PreviewPane({ rect }: PaneProps): ReactElement {
  const { view, list, preview } = usePreviewPane();
  const { title = '', rows = [] } = preview ?? {};
  const notice = noticeLines('The diff of the selected file or commit shows here.', rect.width - 2);
  return (
    <Frame
      rect={rect}
      title={[span('Diff '), ...truncate([span(title, MUTED)], rect.width - 12, 'start')]}
      isFocused={false}
      lines={rows.length > 0 ? diffLines(view, rows, list) : notice}
      scroll={{ headLines: 0, offset: view.offset, total: rows.length }}
    />
  );
});
