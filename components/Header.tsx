import type { ReactElement } from 'react';
import { memo } from 'react';
import { type HeaderView, useHeader } from '../hooks/use-header.ts';
import { abbreviateHome } from '../src/base/paths.ts';
import { count } from '../src/format/words.ts';
import {
  BOLD,
  gap,
  joinLines,
  type Line,
  lineWidth,
  MUTED,
  span,
  spread,
  truncate,
} from '../src/terminal/line.ts';
import { Lines } from './Lines.tsx';
import { spinner } from './spinner.ts';

export const Header = memo(function Header(): ReactElement {
  const view = useHeader();
  const { repository, columns } = view;
  const name = repository ? [gap(1), span(repository.title, BOLD)] : [];
  const place = repository && columns >= 110 ? [gap(2), span(abbreviateHome(repository.root), MUTED)] : [];
  const title = [span(' lwt ', { color: 'accent', inverse: true, bold: true }), ...name, ...place];
  return (
    <Lines
      left={0}
      top={0}
      lines={[
        spread(
          title,
          repository && columns >= 50 ? summary(view, columns - 2 - lineWidth(title)) : [],
          columns - 1,
        ),
      ]}
    />
  );
});

function summary({ task, columns, pausedAt, hasRadarGaps, totals }: HeaderView, room: number): Line {
  if (task) return truncate([spinner(task.tick), ...taskText(task)], (columns * 0.6) >> 0);
  const { worktrees, unread, changed, conflicted, colliding, waitingAgents } = totals;
  const parts: Line[] = [
    pausedAt ? [span(`sync paused at ${pausedAt}`, { color: 'warning', bold: true })] : [],
    unread > 0 ? [span(`reading ${unread}…`, MUTED)] : [],
    waitingAgents > 0 ? [span(`${waitingAgents} waiting`, { color: 'warning', bold: true })] : [],
    conflicted > 0 ? [span(`${conflicted} in conflict`, { color: 'error', bold: true })] : [],
    colliding > 0 ? [span(`${colliding} would conflict`, { color: 'error' })] : [],
    hasRadarGaps ? [span('not all checked', MUTED)] : [],
    changed > 0 ? [span(`${changed} with changes`, { color: 'warning' })] : [],
    [span(count(worktrees, 'worktree'), MUTED)],
  ];
  // The most urgent come first, so in a narrow window those just before the total give way.
  const joined = (): Line => joinLines(parts, span(' · ', MUTED));
  while (parts.length > 1 && lineWidth(joined()) > room) parts.splice(-2, 1);
  return joined();
}

function taskText({ title, step }: NonNullable<HeaderView['task']>): Line {
  return step.startsWith(title) ? [span(step)] : [span(title), span(step && ` · ${step}`, MUTED)];
}
