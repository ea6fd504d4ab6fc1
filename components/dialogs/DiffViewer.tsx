import type { ReactElement } from 'react';
import { useDiff } from '../../hooks/use-dialogs.ts';
import { count } from '../../src/format/words.ts';
import type { ReviewedFile } from '../../src/operations/changes/review.ts';
import { USUAL_CONTEXT, WHOLE_FILE } from '../../src/operations/changes/review.ts';
import type { DiffSpec } from '../../src/store/dialog-specs.ts';
import { fileAt, rangeOf, whyFolded } from '../../src/store/selectors/diff-view.ts';
import { BOLD, lineWidth, MUTED, span, truncate } from '../../src/terminal/line.ts';
import { diffLines } from '../diff-view.ts';
import { Frame } from '../Frame.tsx';
import { noticeLines, positionNote, queryNote } from '../list-lines.ts';
import { DiffFiles } from './DiffFiles.tsx';
import type { DialogProps } from './dialog-props.ts';
export function DiffViewer({ dialog }: DialogProps<DiffSpec>): ReactElement {
  const { rects, rows, view, list, isOnTop } = useDiff(dialog);
  const current = fileAt(rows, view.index);
  const query = queryNote(list);
  const modes = [
    dialog.rangeStart !== undefined && 'range',
    dialog.comments.length > 0 && count(dialog.comments.length, 'comment'),
    dialog.ignoresWhitespace && 'whitespace ignored',
    dialog.context !== USUAL_CONTEXT &&
      (dialog.context >= WHOLE_FILE ? 'whole files' : `context ${dialog.context}`),
  ].filter(Boolean);
  const look = {
    list,
    shift: dialog.shift,
    range: rangeOf(rows, view.index, dialog),
    whyFolded: (file: ReviewedFile) => whyFolded(file, dialog),
  };
  const title = [
    span(dialog.source.title, BOLD),
    span(modes.map((mode) => ` · ${mode}`).join(''), { color: 'warning' }),
  ];
  return (
    <>
      {rects.files && (
        <DiffFiles rect={rects.files} review={dialog.review} seen={dialog.seen} current={current} />
      )}
      <Frame
        rect={rects.diff}
        title={title}
        topNote={
          query.length > 0 || !current
            ? query
            : truncate([span(current.path, MUTED)], rects.diff.width - lineWidth(title) - 10, 'start')
        }
        bottomNote={positionNote(view)}
        isFocused={isOnTop}
        lines={
          rows.length > 0 ? diffLines(view, rows, look) : noticeLines('No differences.', view.area.width)
        }
        scroll={{ headLines: 0, offset: view.offset, total: rows.length }}
      />
    </>
  );
}
