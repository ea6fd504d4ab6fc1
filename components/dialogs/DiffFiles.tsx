import type { ReactElement } from 'react';
import { memo } from 'react';
import { changeCounts } from '../../src/format/diff-lines.ts';
import { count } from '../../src/format/words.ts';
import type { Review, ReviewedFile } from '../../src/operations/changes/review.ts';
import { versionOf } from '../../src/operations/changes/review.ts';
import { fileListOffset, fileListRows } from '../../src/store/selectors/diff-view.ts';
import type { Rect } from '../../src/store/selectors/geometry.ts';
import { inside } from '../../src/store/selectors/geometry.ts';
import type { Line } from '../../src/terminal/line.ts';
import { MUTED, span, spread, truncate } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { visibleLines } from '../list-lines.ts';

interface DiffFilesProps {
  rect: Rect;
  review: Review;
  seen: ReadonlySet<string>;
  current: ReviewedFile | undefined;
}

/** The files of a diff, beside it. The cursor follows the diff's. */
export const DiffFiles = memo(function DiffFiles({
  rect,
  review,
  seen,
  current,
}: DiffFilesProps): ReactElement {
  const rows = fileListRows(review);
  const area = inside(rect);
  const view = {
    rows,
    area,
    hasCursor: true,
    index: rows.indexOf(current ?? ''),
    offset: fileListOffset(review, current, area.height),
  };
  const isSeen = (file: ReviewedFile): boolean => seen.has(versionOf(file));

  function drawRow(index: number, width: number): Line {
    const row = rows[index] ?? '';
    if (typeof row === 'string') return truncate([span(`${row}/`, MUTED)], width, 'start');
    const mark = isSeen(row)
      ? span('✓ ', { color: 'success' })
      : span(row.side === 'staged' ? '● ' : row.path.includes('/') ? '  ' : '', { color: 'success' });
    const isQuiet = isSeen(row) || row.isGenerated || row.extent === 'unread';
    return spread(
      [mark, span(row.path.replace(/^.*\/(?=.)/s, ''), isQuiet ? MUTED : {})],
      changeCounts(row),
      width,
    );
  }

  const total = (part: 'added' | 'deleted'): number =>
    review.files.reduce((sum, file) => sum + file[part], 0);
  const seenCount = seen.size > 0 ? review.files.filter(isSeen).length : 0;
  return (
    <Frame
      rect={rect}
      title={[span(count(new Set(review.files.map(({ path }) => path)).size, 'file'))]}
      topNote={seenCount > 0 ? [span(`${seenCount} seen`, { color: 'success' })] : []}
      bottomNote={changeCounts({ added: total('added'), deleted: total('deleted') })}
      isFocused={false}
      lines={visibleLines(view, true, drawRow)}
      scroll={{ headLines: 0, offset: view.offset, total: rows.length }}
    />
  );
});
