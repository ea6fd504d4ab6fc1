import type { ReactElement } from 'react';
import { memo } from 'react';
import { useLogPane } from '../../hooks/use-panes.ts';
import { age, initials, shortId } from '../../src/format/words.ts';
import type { Log } from '../../src/store/state.ts';
import { type Color, fit, gap, type Line, MUTED, span, spread } from '../../src/terminal/line.ts';
import { highlight } from '../list-lines.ts';
import { Pane, type PaneProps } from './Pane.tsx';

const AUTHOR_COLORS: Color[] = ['accent', 'info', 'success'];

export const LogPane = memo(function LogPane({ rect }: PaneProps): ReactElement {
  const pane = useLogPane();
  const { log, rows, list, now, hasWorktree } = pane;

  function drawRow(index: number, width: number): Line {
    const commit = rows[index]?.commit;
    if (!commit || !log) return [];
    const author = fit([span(initials(commit.author), { color: authorColor(commit.author) })], 2);
    const start = [...marks(log, commit.id), span(`${shortId(commit.id)} `, MUTED), ...author, gap(1)];
    const when = width >= 40 ? [span(age(commit.time, now), MUTED)] : [];
    return spread([...start, ...highlight([span(commit.subject)], list)], when, width);
  }

  const text = log?.problem?.message ?? (log?.isComplete ? 'No commits yet.' : 'Reading…');
  return (
    <Pane
      rect={rect}
      id="log"
      pane={pane}
      title="Log"
      drawRow={drawRow}
      whenEmpty={hasWorktree ? { text, isError: Boolean(log?.problem) } : { text: '' }}
      hasMore={log?.isComplete === false}
    />
  );
});

function marks({ unpushed, unmerged }: Log, id: string): Line {
  return [
    span(unpushed.has(id) ? '↑' : ' ', { color: 'warning' }),
    span(unmerged.has(id) ? '● ' : '  ', { color: 'info' }),
  ];
}

function authorColor(author: string): Color | undefined {
  return AUTHOR_COLORS[
    [...author].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % AUTHOR_COLORS.length
  ];
}
