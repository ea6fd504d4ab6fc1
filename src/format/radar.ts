import type { GitConfig } from '../git/config.ts';
import { absorbOrder } from '../operations/radar/absorb-order.ts';
import type { Contender } from '../operations/radar/contender.ts';
import type { Collision, Scan } from '../operations/radar/radar.ts';
import { parentOf } from '../operations/stack.ts';
import { BOLD, fit, gap, type Line, MUTED, span } from '../terminal/line.ts';
import { textWidth } from '../terminal/text-width.ts';

const CONFLICT = span('✗', { color: 'error', bold: true });
const OVERLAP = span('~', { color: 'warning' });
const WIDEST_NAME = 28;
const LARGEST_MATRIX = 30;
const MOST_LISTED = 20;
const MOST_HUNK_LINES = 40;

export function collisionsJson({ collisions }: Scan): unknown[] {
  return collisions.map(({ sides, conflicts, overlaps }) => ({
    worktrees: sides.map(({ worktree, name }) => worktree?.name ?? name),
    conflicts,
    overlaps,
  }));
}

/** The matrix, the order of absorbing, and each pair's files. `hunks` has the merged text of conflicting files. */
export function radarLines(
  scan: Scan,
  config: GitConfig,
  hunks: ReadonlyMap<Collision, [string, string][]> = new Map(),
): Line[] {
  if (scan.collisions.length === 0)
    return [[span('No two worktrees change the same file.', { color: 'success' })]];
  const worstFirst = scan.collisions.toSorted((a, b) => b.conflicts.length - a.conflicts.length);
  return [
    ...matrix(scan),
    [],
    ...orderLines(scan, config),
    ...worstFirst.flatMap((collision) => [[], ...pairLines(collision, hunks.get(collision))]),
  ];
}

function matrix({ contenders, collisions }: Scan): Line[] {
  const involved = contenders.filter((each) => collisions.some(({ sides }) => sides.includes(each)));
  const shown = involved.slice(0, LARGEST_MATRIX);
  const nameWidth = Math.min(WIDEST_NAME, Math.max(...shown.map(({ name }) => textWidth(name))));
  const cell = (a: Contender, b: Contender): Line => {
    const collision = collisions.find(({ sides }) => a !== b && sides.includes(a) && sides.includes(b));
    return [
      gap(2),
      collision ? (collision.conflicts.length > 0 ? CONFLICT : OVERLAP) : span(a === b ? ' ' : '·', MUTED),
    ];
  };
  const number = (index: number): string => String(index + 1).padStart(3);
  return [
    [CONFLICT, span(' would conflict   ', MUTED), OVERLAP, span(' same file, merges cleanly', MUTED)],
    [],
    [gap(nameWidth + 4), span(shown.map((_, index) => number(index)).join(''), MUTED)],
    ...shown.map((row, index) => [
      span(`${number(index)} `, MUTED),
      ...fit([span(row.name)], nameWidth),
      ...shown.flatMap((column) => cell(row, column)),
    ]),
    ...(involved.length > shown.length
      ? [[span(`and ${involved.length - shown.length} more, listed below`, MUTED)]]
      : []),
  ];
}

function orderLines(scan: Scan, config: GitConfig): Line[] {
  const parent = ({ worktree }: Contender): Contender | undefined => {
    const branch = parentOf(config, worktree?.branch);
    return branch === undefined
      ? undefined
      : scan.contenders.find((each) => each.worktree?.branch === branch);
  };
  const order = absorbOrder(scan, parent);
  const nameWidth = Math.max(0, ...order.map(({ contender }) => textWidth(contender.name)));
  const steps = order.map(
    ({ contender, meets }, index): Line => [
      span(`${String(index + 1).padStart(3)}. `, MUTED),
      ...fit([span(contender.name)], nameWidth),
      meets.length > 0
        ? span(`  meets ${meets.map(({ name }) => name).join(', ')}`, { color: 'error' })
        : span('  clean', { color: 'success' }),
    ],
  );
  return [[span('Absorb in this order to meet the fewest conflicts', BOLD)], ...steps];
}

function pairLines({ sides, conflicts, overlaps }: Collision, merged: [string, string][] = []): Line[] {
  const unlisted = Math.max(0, conflicts.length - MOST_LISTED) + Math.max(0, overlaps.length - MOST_LISTED);
  return [
    [span(`${sides[0].name} and ${sides[1].name}`, BOLD)],
    ...conflicts
      .slice(0, MOST_LISTED)
      .flatMap((path) => [
        [gap(1), CONFLICT, span(` ${path}`)],
        ...hunkLines(merged.find(([each]) => each === path)?.[1] ?? ''),
      ]),
    ...overlaps.slice(0, MOST_LISTED).map((path) => [gap(1), OVERLAP, span(` ${path}`)]),
    ...(unlisted > 0 ? [[span(`   and ${unlisted} more`, MUTED)]] : []),
  ];
}

function hunkLines(merged: string): Line[] {
  const lines = (merged.match(/^<{7} [\s\S]*?^>{7} .*/gm) ?? []).flatMap((hunk) => hunk.split(/\r?\n/));
  const shown = lines
    .slice(0, MOST_HUNK_LINES)
    .map((text) => [
      gap(5),
      span(text.slice(0, 160).replaceAll('\t', '    '), /^[<=>|]{7}/.test(text) ? { color: 'info' } : {}),
    ]);
  return lines.length > shown.length ? [...shown, [gap(5), span('…', MUTED)]] : shown;
}
