import type { ConflictRegion } from '../git/conflict-regions.ts';
import type { FileConflict } from '../operations/conflicts/conflict.ts';
import type { ConflictSide } from '../operations/conflicts/sides.ts';
import type { Color, Line } from '../terminal/line.ts';
import { gap, lineText, MUTED, sliceLine, span, wrap } from '../terminal/line.ts';
import { wrapPoints } from './diff-layout.ts';
import { shownText } from './diff-rows.ts';
import { tokensOf } from './syntax.ts';
import { shortId } from './words.ts';
export interface ConflictRow {
  key: string;
  text: string;
  line: Line;
  /** The conflict that it is in, or next to. */
  region?: ConflictRegion;
  isStart?: boolean;
  /** The line's number in the file. */
  number?: number;
}

export type ConflictKeys = Record<'ours' | 'theirs' | 'stage', string>;

const CONTEXT_LINES = 4;
const MOST_WHOLE_LINES = 500;
const SIDE_COLORS = { ours: 'success', theirs: 'info', base: 'muted' } as const;

/** Each conflict of a file with a little of what surrounds it, or else what the two sides did with the whole file. */
export function conflictRows(conflict: FileConflict, keys: ConflictKeys, width: number): ConflictRow[] {
  const { path, lines, regions, sides } = conflict;
  const rows: ConflictRow[] = [];
  const add = (line: Line, more: Partial<ConflictRow> = {}): unknown =>
    rows.push({ key: String(rows.length), text: lineText(line), line, ...more });
  const digits = String(lines.length).length;
  const addCode = (at: number, side: keyof typeof SIDE_COLORS | undefined, region?: ConflictRegion): void => {
    const text = shownText((lines[at] ?? '').replace(/\n$/, ''), true);
    const code = side
      ? [span(text, { color: SIDE_COLORS[side] })]
      : tokensOf(path, text).map((token) => span(token.text, { color: token.color }));
    for (const [from, to] of wrapPoints(text, width - digits - 3)) {
      const number = span(`${String(from ? '' : at + 1).padStart(digits)} `, MUTED);
      add(
        [
          number,
          span(side ? '│ ' : '  ', { color: side && SIDE_COLORS[side] }),
          ...sliceLine(code, from, to),
        ],
        { region, number: at + 1 },
      );
    }
  };
  const label = (side: 'ours' | 'theirs'): Line => sideLabel(keys[side], sides[side], SIDE_COLORS[side]);

  if (regions.length === 0) {
    for (const line of wholeFileLines(conflict, keys, label).flatMap((each) => wrap(each, width))) add(line);
    if (lines.length > 0) add([]);
    for (let at = 0; at < Math.min(lines.length, MOST_WHOLE_LINES); at++) addCode(at, undefined);
    return rows;
  }
  let shownTo = 0;
  for (const [place, region] of regions.entries()) {
    const { start, base, divider, end } = region;
    const from = Math.max(shownTo, start - CONTEXT_LINES);
    if (from > shownTo && place > 0) add([]);
    for (let at = from; at < start; at++) addCode(at, undefined, region);
    const addMarker = (corner: string, color: Color, text: Line, at: number): unknown =>
      add([gap(digits + 1), span(corner, { color }), ...text], {
        region,
        number: at + 1,
        isStart: at === start,
      });
    for (let at = start; at <= end; at++) {
      if (at === start) addMarker('╭ ', SIDE_COLORS.ours, label('ours'), at);
      else if (at === base) addMarker('├ ', 'muted', [span('before either changed it', MUTED)], at);
      else if (at === divider) addMarker('├ ', SIDE_COLORS.theirs, label('theirs'), at);
      else if (at === end)
        addMarker('╰ ', SIDE_COLORS.theirs, [span(`conflict ${place + 1} of ${regions.length}`, MUTED)], at);
      else addCode(at, at > (divider ?? end) ? 'theirs' : at > (base ?? end) ? 'base' : 'ours', region);
    }
    shownTo = Math.min(end + 1 + CONTEXT_LINES, regions[place + 1]?.start ?? lines.length);
    for (let at = end + 1; at < shownTo; at++) addCode(at, undefined, region);
  }
  return rows;
}

function sideLabel(key: string, { name, commit }: ConflictSide, color: Color): Line {
  return [
    span(` ${key} `, { color, inverse: true, bold: true }),
    span(` ${name}`, { color, bold: true }),
    span(commit ? `  ${shortId(commit.id)} ${commit.subject}` : '', MUTED),
  ];
}

function wholeFileLines(
  { kind, entries }: FileConflict,
  keys: ConflictKeys,
  label: (side: 'ours' | 'theirs') => Line,
): Line[] {
  const reason = {
    text: `It has no conflict markers. ${keys.stage} stages it as it is.`,
    deleted:
      entries.ours || entries.theirs
        ? 'Only one side has this file. The other has deleted it, or has it under another name, which is then in conflict too.'
        : 'Both sides have deleted or renamed this file.',
    binary: 'It is binary or very large, so git cannot merge it line by line.',
    special: 'It is a link or a submodule on at least one side.',
  }[kind];
  const effect = (side: 'ours' | 'theirs'): Line => [
    gap(4),
    span(entries[side] ? 'Keep its version of the whole file' : 'Delete the file'),
  ];
  return [[span(reason)], [], label('ours'), effect('ours'), [], label('theirs'), effect('theirs')];
}
