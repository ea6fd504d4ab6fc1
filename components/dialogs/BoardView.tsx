import type { ReactElement } from 'react';
import { useDialog } from '../../hooks/use-dialogs.ts';
import { shownId } from '../../src/forge/tracker.ts';
import type { BoardCard } from '../../src/operations/issues/issues.ts';
import type { BoardSpec } from '../../src/store/dialog-specs.ts';
import { boardLayout, cardRows } from '../../src/store/selectors/board.ts';
import { inside } from '../../src/store/selectors/geometry.ts';
import type { Line } from '../../src/terminal/line.ts';
import { BOLD, gap, MUTED, span } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { highlight, noticeLines, queryNote, visibleLines } from '../list-lines.ts';
import type { DialogProps } from './dialog-props.ts';

export function BoardView({ dialog }: DialogProps<BoardSpec>): ReactElement {
  const { size, view, list, isOnTop } = useDialog(dialog);
  const { rects, detail } = boardLayout(size, dialog);
  const card = cardRows(dialog, dialog.column, list.filter)[view.index]?.card;
  const facts = [card?.status, card?.assignee, card?.worktree && `in ${card.worktree.label}`]
    .filter(Boolean)
    .join(' · ');
  return (
    <>
      {[...rects].map(([column, rect]) => {
        const rows = cardRows(dialog, column, list.filter);
        const isSelected = column === dialog.column;
        const shown = isSelected ? view : { rows, area: inside(rect), hasCursor: false, index: 0, offset: 0 };
        return (
          <Frame
            key={column}
            rect={rect}
            title={[
              span(dialog.columns[column]?.name ?? '', isSelected ? BOLD : {}),
              span(` ${rows.length}`, MUTED),
            ]}
            isFocused={isOnTop && isSelected}
            lines={visibleLines(shown, isOnTop, (index) => highlight(cardLine(rows[index]?.card), list))}
            scroll={{ headLines: 0, offset: shown.offset, total: rows.length }}
          />
        );
      })}
      <Frame
        rect={detail}
        title={[span(dialog.title, BOLD)]}
        topNote={queryNote(list)}
        bottomNote={
          rects.size < dialog.columns.length
            ? [span(`column ${dialog.column + 1} of ${dialog.columns.length}`, MUTED)]
            : []
        }
        isFocused={false}
        lines={
          card
            ? [
                [gap(1), ...cardLine(card)],
                [gap(1), span(facts, MUTED)],
              ]
            : noticeLines('No issues here', detail.width - 2)
        }
      />
    </>
  );
}

function cardLine(card: BoardCard | undefined): Line {
  if (!card) return [];
  return [
    span(shownId(card), { color: 'accent', link: card.url }),
    span(card.worktree ? ' ● ' : ' ', { color: 'success' }),
    span(card.title),
  ];
}
