import type { ReactElement } from 'react';
import { useDialog } from '../../hooks/use-dialogs.ts';
import type { ComposerSpec } from '../../src/store/dialog-specs.ts';
import { composerRect } from '../../src/store/selectors/dialog-layout.ts';
import { BOLD, gap, type Line, MUTED, span, wrap } from '../../src/terminal/line.ts';
import type { EditedText } from '../../src/terminal/text-editing.ts';
import { graphemes, textWidth } from '../../src/terminal/text-width.ts';
import { Frame } from '../Frame.tsx';
import { TextField } from '../TextField.tsx';
import type { DialogProps } from './dialog-props.ts';

const LONG_SUBJECT = 72;

/** Text of several lines, with a subject line above it for a commit message. */
export function Composer({ dialog }: DialogProps<ComposerSpec>): ReactElement {
  const { size, isOnTop } = useDialog(dialog);
  const { subject, isEditingSubject } = dialog;
  const rect = composerRect(size);
  const hasKeysInSubject = isOnTop && isEditingSubject;
  const head = dialog.hasSubject
    ? [
        [
          span(' > ', isEditingSubject ? { color: 'accent', bold: true } : MUTED),
          span(hasKeysInSubject ? '' : subject),
        ],
        { label: [span('body', isEditingSubject ? MUTED : BOLD)] },
      ]
    : [];
  const rows = bodyLines(dialog.body, isOnTop && !isEditingSubject).flatMap((line) =>
    wrap(line, rect.width - 4),
  );
  const room = rect.height - 2 - head.length;
  const offset = Math.max(0, rows.findIndex((row) => row.some(({ style }) => style.inverse)) + 1 - room);
  const length = textWidth(subject);
  return (
    <>
      <Frame
        rect={rect}
        title={[span(dialog.title, BOLD)]}
        topNote={
          length > 0
            ? [span(`${length}/${LONG_SUBJECT}`, length > LONG_SUBJECT ? { color: 'warning' } : MUTED)]
            : []
        }
        isFocused={isOnTop}
        lines={[...head, ...rows.slice(offset).map((row) => [gap(1), ...row])]}
        scroll={{ headLines: head.length, offset, total: rows.length }}
      />
      {hasKeysInSubject && (
        <TextField area={{ left: rect.left + 4, top: rect.top + 1, width: rect.width - 6, height: 1 }} />
      )}
    </>
  );
}

function bodyLines({ text, cursor }: EditedText, showsCursor: boolean): Line[] {
  let start = 0;
  return text.split('\n').map((line) => {
    const place = cursor - start;
    start += line.length + 1;
    if (!showsCursor || place < 0 || place > line.length) return [span(line)];
    const [under = ''] = graphemes(line.slice(place));
    // A no-break space, so that wrapping cannot swallow the cursor.
    return [
      span(line.slice(0, place)),
      span(under.trim() || '\u00a0', { inverse: true }),
      span(line.slice(place + under.length)),
    ];
  });
}
