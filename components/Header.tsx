import type { ReactElement } from 'react';
import { abbreviateHome } from '../src/base/paths.ts';
import { count } from '../src/format/words.ts';
import { isDirty } from '../src/git/status.ts';
import { repositoryTitle } from '../src/operations/open-repository.ts';
import { allWorktreeRows } from '../src/store/selectors/worktree-rows.ts';
import type { AppState } from '../src/store/store.ts';
import { BOLD, gap, joinLines, type Line, MUTED, span, spread, truncate } from '../src/terminal/line.ts';
import { Lines } from './Lines.tsx';
import { spinner } from './spinner.ts';

export function Header({ state }: { state: AppState }): ReactElement {
  const { repository, size } = state;
  const name = repository ? [gap(1), span(repositoryTitle(repository), BOLD)] : [];
  const place =
    repository && size.columns >= 110 ? [gap(2), span(abbreviateHome(repository.root), MUTED)] : [];
  const title = [span(' lwt ', { color: 'accent', inverse: true, bold: true }), ...name, ...place];
  return (
    <Lines
      left={0}
      top={0}
      lines={[spread(title, repository && size.columns >= 50 ? summary(state) : [], size.columns - 1)]}
    />
  );
}

function summary(state: AppState): Line {
  const task = state.tasks.at(-1);
  if (task)
    return truncate(
      [spinner(state), span(task.title), span(task.step && ` · ${task.step}`, MUTED)],
      (state.size.columns * 0.6) >> 0,
    );
  const rows = allWorktreeRows(state);
  const waiting = state.agents.filter((agent) => agent.state === 'waiting').length;
  const colliding = rows.filter(
    ({ rivals, worktree }) => rivals && worktree.id !== state.scan?.trunk?.id,
  ).length;
  const conflicted = rows.filter(({ status }) => status?.conflicted).length;
  const changed = rows.filter(({ status }) => status && isDirty(status)).length;
  const unread = rows.filter(
    ({ status, problem, worktree }) => !status && !problem && !worktree.isMissing,
  ).length;
  return joinLines(
    [
      state.pausedSync
        ? [span(`sync paused at ${state.pausedSync.branch}`, { color: 'warning', bold: true })]
        : [],
      unread > 0 ? [span(`reading ${unread}…`, MUTED)] : [],
      waiting > 0 ? [span(`${waiting} waiting`, { color: 'warning', bold: true })] : [],
      conflicted > 0 ? [span(`${conflicted} in conflict`, { color: 'error', bold: true })] : [],
      colliding > 0 ? [span(`${colliding} would conflict`, { color: 'error' })] : [],
      state.scan?.gaps.length && state.size.columns >= 100 ? [span('not all checked', MUTED)] : [],
      changed > 0 &&
      state.size.columns >= 80 + 15 * (Math.sign(waiting) + Math.sign(colliding) + Math.sign(conflicted))
        ? [span(`${changed} with changes`, { color: 'warning' })]
        : [],
      [span(count(rows.length, 'worktree'), MUTED)],
    ],
    span(' · ', MUTED),
  );
}
