import type { ReactElement } from 'react';
import { memo } from 'react';
import { usePreviewPane } from '../../hooks/use-panes.ts';
import type { ReviewedFile } from '../../src/operations/changes/review.ts';
import { whyFoldedInPreview } from '../../src/store/selectors/diff-view.ts';
import { MUTED, span, truncate } from '../../src/terminal/line.ts';
import { diffLines } from '../diff-view.ts';
import { Frame } from '../Frame.tsx';
import { noticeLines } from '../list-lines.ts';
import type { PaneProps } from './Pane.tsx';
export const PreviewPane = memo(function PreviewPane({ rect }: PaneProps): ReactElement {
  const { view, list, rows, preview } = usePreviewPane();
  const review = preview?.review;
  const look = {
    list,
    shift: 0,
    whyFolded: (file: ReviewedFile) => review && whyFoldedInPreview(file, review),
  };
  return (
    <Frame
      rect={rect}
      title={[span('Diff '), ...truncate([span(preview?.title ?? '', MUTED)], rect.width - 12, 'start')]}
      isFocused={false}
      lines={
        rows.length > 0 ? diffLines(view, rows, look) : noticeLines(preview?.notice ?? '', rect.width - 2)
      }
      scroll={{ headLines: 0, offset: view.offset, total: rows.length }}
    />
  );
});
