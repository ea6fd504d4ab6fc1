import type { ReactElement } from 'react';
import { memo } from 'react';
import { useStatusPane } from '../../hooks/use-panes.ts';
import { advice } from '../../src/base/advice.ts';
import { fileIcon, NERD_ICONS } from '../../src/format/icons.ts';
import { CHANGE_KINDS } from '../../src/format/worktree-cells.ts';
import type { ChangedFile, WorktreeStatus } from '../../src/git/status.ts';
import type { StatusRow } from '../../src/store/selectors/status-rows.ts';
import type { WorktreeRow } from '../../src/store/selectors/worktree-rows.ts';
import { gap, joinLines, type Line, MUTED, span } from '../../src/terminal/line.ts';
import { highlight } from '../list-lines.ts';
import { Pane, type PaneProps } from './Pane.tsx';

export const StatusPane = memo(function StatusPane({ rect }: PaneProps): ReactElement {
  const pane = useStatusPane();
  const { selected, info, rows, list, hasIcons } = pane;

  function drawRow(index: number): Line {
    const row = rows[index];
    return row
      ? [
          gap(row.depth * 2),
          ...prefix(row),
          ...(hasIcons ? [iconOf(row)] : []),
          ...highlight([nameOf(row)], list),
          ...suffix(row),
        ]
      : [];
  }

  return (
    <Pane
      rect={rect}
      id="status"
      pane={pane}
      title="Status"
      head={info.length > 0 ? [...info, { label: changeSummary(selected?.status, rect.width) }] : []}
      drawRow={drawRow}
      whenEmpty={emptyNotice(selected)}
    />
  );
});

function prefix({ isFolder, isCollapsed, files: [file] }: StatusRow): Line {
  if (isFolder || !file) return [span(isCollapsed ? '▸ ' : '▾ ', MUTED)];
  if (file.isConflicted) return [span(`${file.staged}${file.unstaged} `, { color: 'error', bold: true })];
  if (file.unstaged === '?') return [span('?? ', { color: 'info' })];
  const letter = (code: string): string => (code === '.' ? ' ' : code);
  return [
    span(letter(file.staged), { color: 'success' }),
    span(`${letter(file.unstaged)} `, { color: 'warning' }),
  ];
}

function iconOf({ name, isFolder, isCollapsed }: StatusRow): Line[number] {
  return span(`${isFolder ? NERD_ICONS[isCollapsed ? 'folder' : 'openFolder'] : fileIcon(name)} `, MUTED);
}

function nameOf({ name, isFolder, files }: StatusRow): Line[number] {
  return span(isFolder ? `${name}/` : name, files.every(isWhollyStaged) ? { color: 'success' } : {});
}

function suffix({ isFolder, isCollapsed, files }: StatusRow): Line {
  if (isCollapsed) return [span(` ${files.length}`, MUTED)];
  return !isFolder && files[0]?.oldPath ? [span(` ← ${files[0].oldPath}`, MUTED)] : [];
}

function isWhollyStaged(file: ChangedFile): boolean {
  return file.unstaged === '.';
}

function changeSummary(status: WorktreeStatus | undefined, width: number): Line {
  if (!status) return [];
  const present = CHANGE_KINDS.filter(({ kind }) => status[kind] > 0);
  const hasRoomForWords = width >= present.length * 15 + 6;
  const parts = present.map(({ kind, mark, color }) => [
    span(hasRoomForWords ? `${status[kind]} ${kind}` : `${mark}${status[kind]}`, { color }),
  ]);
  return joinLines(parts, span(hasRoomForWords ? ' · ' : ' ', MUTED));
}

function emptyNotice(row: WorktreeRow | undefined): { text: string; isError?: boolean } {
  if (!row) return { text: 'No worktree is selected.' };
  if (row.worktree.isMissing) return { text: `Its folder is gone. ${advice('repair-moved')}`, isError: true };
  if (row.problem) return { text: row.problem.message, isError: true };
  return { text: row.status ? 'No uncommitted changes.' : 'Reading…' };
}
