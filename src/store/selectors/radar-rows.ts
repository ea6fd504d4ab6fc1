import { memoizeLast } from '../../base/memoize.ts';
import { type FileFinding, findingsByFile } from '../../operations/radar/by-file.ts';
import type { Collision, Scan } from '../../operations/radar/scan.ts';
import type { ScannedWorktree } from '../../operations/radar/scanned-worktree.ts';
import type { Size } from '../../terminal/terminal.ts';
import type { Dialog, RadarSpec } from '../dialog-specs.ts';
import { listState, matcherFor, selectedIndex } from '../lists.ts';
import type { AppState, ListRow } from '../state.ts';
import { bodyRect, type Rect } from './geometry.ts';

/** A file, one of its worktrees, or something that could not be checked. */
export interface RadarRow extends ListRow {
  file?: FileFinding;
  side?: ScannedWorktree;
}

/** What the selected row stands for. A file's own row stands for its first worktree. */
export interface RadarChoice {
  file: FileFinding;
  side: ScannedWorktree;
  collision: Collision;
  /** Its place among that worktree's collisions on the file, and their number. */
  place: [number, number];
}

const SIDE_BY_SIDE_FROM = 76;

export function radarRows(state: AppState, dialog: Dialog<RadarSpec>): RadarRow[] {
  return filteredRows(state.scan, listState(state, dialog.id).filter);
}

export function selectedRadarRow(state: AppState, dialog: Dialog<RadarSpec>): RadarRow | undefined {
  const rows = radarRows(state, dialog);
  return rows[selectedIndex(rows, listState(state, dialog.id))];
}

export function radarChoice(state: AppState, dialog: Dialog<RadarSpec>): RadarChoice | undefined {
  const row = selectedRadarRow(state, dialog);
  const side = row?.side ?? row?.file?.worktrees.keys().next().value;
  const collisions = (side && row?.file?.worktrees.get(side)) ?? [];
  const turn = dialog.turned?.key === row?.key ? (dialog.turned?.times ?? 0) % collisions.length : 0;
  const collision = collisions[turn];
  return (
    row?.file &&
    side &&
    collision && { file: row.file, side, collision, place: [turn + 1, collisions.length] }
  );
}

export function radarLayout(size: Size): { list: Rect; detail: Rect } {
  const body = bodyRect(size);
  if (body.width < SIDE_BY_SIDE_FROM) {
    const height = body.height >> 1;
    return {
      list: { ...body, height },
      detail: { ...body, top: body.top + height, height: body.height - height },
    };
  }
  const width = Math.min(84, Math.round(body.width * 0.46));
  return { list: { ...body, width }, detail: { ...body, left: width, width: body.width - width } };
}

const filteredRows = memoizeLast((scan: Scan | undefined, filter: string): RadarRow[] => {
  const matches = matcherFor(filter);
  const rowsOf = (file: FileFinding): RadarRow[] => {
    const key = `${file.kind} ${file.path}`;
    const sides = [...file.worktrees.keys()].filter(({ name }) => matches(`${file.path} ${name}`));
    const below = sides.map((side) => ({ key: `${key}\0${side.id}`, text: side.name, file, side }));
    return sides.length > 0 ? [{ key, text: file.path, file }, ...below] : [];
  };
  const files = scan ? findingsByFile(scan) : [];
  return [
    ...files.filter(({ kind }) => kind === 'conflicts').flatMap(rowsOf),
    ...(scan?.gaps ?? []).filter(matches).map((text) => ({ key: text, text })),
    ...files.filter(({ kind }) => kind !== 'conflicts').flatMap(rowsOf),
  ];
});
