import type { ReactElement } from 'react';
import { useChoices } from '../../hooks/use-dialogs.ts';
import type { ChecklistSpec, PickerSpec, PromptSpec } from '../../src/store/dialog-specs.ts';
import type { ChoiceRow } from '../../src/store/selectors/choice-rows.ts';
import { BOLD, gap, type Line, lineWidth, MUTED, span, spread } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { MATCH_STYLE, noticeLines, positionNote, queryNote, visibleLines } from '../list-lines.ts';
import { TextField } from '../TextField.tsx';
import type { DialogProps } from './dialog-props.ts';

/** A picker, a prompt or a checklist: rows to choose from, and for the first two a text field above. */
export function Choices({ dialog }: DialogProps<PickerSpec | PromptSpec | ChecklistSpec>): ReactElement {
  const { rect, notes, labelWidth, rows, view, list, isOnTop } = useChoices(dialog);
  const hasField = dialog.kind !== 'checklist';
  const head = hasField
    ? [
        [
          span(' > ', { color: 'accent', bold: true }),
          span(isOnTop ? '' : dialog.kind === 'prompt' ? dialog.text : list.filter),
        ],
        { label: [] },
        ...notes.map((line) => [gap(1), ...line]),
      ]
    : [];

  function drawRow(index: number, width: number): Line {
    const row = rows[index];
    if (!row) return [];
    const { prefix = [], detail = '', hint, whyDisabled } = row.item;
    const isTicked = dialog.kind === 'checklist' && dialog.ticked.has(Number(row.key));
    const box = hasField
      ? []
      : [span(whyDisabled ? '    ' : isTicked ? '[x] ' : '[ ] ', isTicked ? { color: 'success' } : MUTED)];
    const label = [...prefix, ...matchedLabel(row)];
    const remark = span(whyDisabled ?? detail, MUTED);
    const rest = remark.width > 0 ? [gap(Math.max(0, labelWidth - lineWidth(label)) + 2), remark] : [];
    return spread([gap(1), ...box, ...label, ...rest], hint ? [span(hint, { color: 'accent' })] : [], width);
  }

  const isEmpty = rows.length === 0 && dialog.kind !== 'prompt';
  return (
    <>
      <Frame
        rect={rect}
        title={[span(dialog.title, BOLD)]}
        topNote={queryNote(list)}
        bottomNote={dialog.kind === 'prompt' ? [] : positionNote(view)}
        isFocused={isOnTop}
        lines={[
          ...head,
          ...(isEmpty
            ? noticeLines(
                dialog.kind === 'checklist' && dialog.items.length === 0
                  ? 'No tasks yet.'
                  : 'Nothing matches.',
                rect.width,
              )
            : visibleLines(view, isOnTop, drawRow)),
        ]}
        scroll={{ headLines: head.length, offset: view.offset, total: rows.length }}
      />
      {hasField && isOnTop && (
        <TextField area={{ left: rect.left + 4, top: rect.top + 1, width: rect.width - 6, height: 1 }} />
      )}
    </>
  );
}

function matchedLabel({ text, matched, item }: ChoiceRow): Line {
  const style = item.whyDisabled ? MUTED : {};
  if (matched.length === 0) return [span(text, style)];
  const pieces: { text: string; isMatch: boolean }[] = [];
  let position = 0;
  for (const character of text) {
    const isMatch = matched.includes(position);
    const last = pieces.at(-1);
    if (last?.isMatch === isMatch) last.text += character;
    else pieces.push({ text: character, isMatch });
    position += character.length;
  }
  return pieces.map((piece) => span(piece.text, piece.isMatch ? MATCH_STYLE : style));
}
