import type { ReactElement } from 'react';
import { useRadar } from '../../hooks/use-dialogs.ts';
import { firstFew } from '../../src/base/first-few.ts';
import { fileHeading, radarSummary, rivalNames } from '../../src/format/radar.ts';
import { FINDINGS } from '../../src/format/radar-marks.ts';
import { otherSide } from '../../src/operations/radar/by-file.ts';
import type { RadarSpec } from '../../src/store/dialog-specs.ts';
import { type RadarChoice, radarLayout } from '../../src/store/selectors/radar-rows.ts';
import { BOLD, gap, type Line, lineWidth, MUTED, span, truncate, wrap } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { highlight, noticeLines, positionNote, queryNote, visibleLines } from '../list-lines.ts';
import type { DialogProps } from './dialog-props.ts';

export function RadarView({ dialog }: DialogProps<RadarSpec>): ReactElement {
  const { size, rows, view, list, choice, scan, hunks, hunksView, isOnTop } = useRadar(dialog);
  const rects = radarLayout(size);

  function drawRow(index: number, width: number): Line {
    const { file, side, text = '' } = rows[index] ?? {};
    if (!file) return [span(`! ${text}`, { color: 'warning' })];
    if (side) {
      const rivals = firstFew(rivalNames(side, file.worktrees.get(side) ?? []));
      return [gap(4), ...highlight([span(side.name)], list), span(`  with ${rivals}`, MUTED)];
    }
    const heading = fileHeading(file);
    const [mark, path, amount] = [heading.slice(0, 2), heading.slice(2, 3), heading.slice(3)];
    return [
      ...mark,
      ...highlight(truncate(path, width - lineWidth([...mark, ...amount]), 'start'), list),
      ...amount,
    ];
  }

  const summary = scan ? [radarSummary(scan)] : [];
  const explanation = choice ? explain(choice, scan?.trunk?.name) : (rows[view.index]?.text ?? '');
  return (
    <>
      <Frame
        rect={rects.list}
        title={[span('Conflict radar', BOLD)]}
        topNote={queryNote(list)}
        bottomNote={positionNote(view)}
        isFocused={isOnTop}
        lines={
          rows.length > 0
            ? [[gap(1), ...summary], ...visibleLines(view, isOnTop, drawRow)]
            : wrap(summary, rects.list.width - 4).map((line) => [gap(1), ...line])
        }
        scroll={{ headLines: 1, offset: view.offset, total: rows.length }}
      />
      <Frame
        rect={rects.detail}
        title={
          choice
            ? [span(`${choice.side.name} with ${otherSide(choice.collision, choice.side).name}`, BOLD)]
            : []
        }
        topNote={choice && choice.place[1] > 1 ? [span(choice.place.join(' of '), MUTED)] : []}
        bottomNote={choice ? [span(FINDINGS[choice.file.kind].title, MUTED)] : []}
        isFocused={false}
        lines={
          explanation
            ? noticeLines(explanation, rects.detail.width - 2)
            : visibleLines(hunksView, false, (index) => hunks[index]?.line ?? [])
        }
        scroll={
          explanation ? undefined : { headLines: 0, offset: hunksView.offset, total: hunksView.rows.length }
        }
      />
    </>
  );
}

/** Empty where there are hunks to show instead. */
function explain({ file: { kind, path } }: RadarChoice, trunk: string | undefined): string {
  if (kind === 'overlaps') return `Both change ${path}, and git can merge the changes.`;
  return kind === 'unknown'
    ? `Both change ${path}, and one of them conflicts with ${trunk} there. Whether they get along shows once that one is synced.`
    : '';
}
