import { firstFew } from '../base/first-few.ts';
import type { GitConfig } from '../git/config.ts';
import { absorbOrder } from '../operations/radar/absorb-order.ts';
import type { Scan } from '../operations/radar/scan.ts';
import type { ScannedWorktree } from '../operations/radar/scanned-worktree.ts';
import { parentOf } from '../operations/stack/stack.ts';
import { BOLD, fit, gap, type Line, MUTED, span, truncate } from '../terminal/line.ts';
import { textWidth } from '../terminal/text-width.ts';
import { FINDINGS } from './radar-marks.ts';

const WIDEST_NAME = 28;
const WIDEST_LINE = 80;
const LARGEST_MATRIX = 12;

/** The order of absorbing, and for a small set the matrix of its pairs. Empty when nothing conflicts. */
export function overviewLines(scan: Scan, config: GitConfig): Line[] {
  if (!scan.collisions.some(({ conflicts }) => conflicts.length > 0)) return [];
  const colliding = new Set(scan.collisions.flatMap(({ sides }) => sides));
  const involved = scan.scanned.filter((each) => colliding.has(each));
  const nameWidth = Math.min(WIDEST_NAME, Math.max(...involved.map(({ name }) => textWidth(name))));
  const hasMatrix = involved.length > 2 && involved.length <= LARGEST_MATRIX;
  return [
    ...orderLines(scan, config, nameWidth),
    ...(hasMatrix ? [[], ...matrix(scan, involved, nameWidth)] : []),
  ];
}

function orderLines(scan: Scan, config: GitConfig, nameWidth: number): Line[] {
  const byBranch = new Map(scan.scanned.map((each) => [each.worktree?.branch ?? '', each]));
  const parent = ({ worktree }: ScannedWorktree): ScannedWorktree | undefined => {
    const branch = parentOf(config, worktree?.branch);
    return branch === undefined ? undefined : byBranch.get(branch);
  };
  const steps = absorbOrder(scan, parent).map(
    ({ candidate, meets }, index): Line => [
      span(`${String(index + 1).padStart(3)}. `, MUTED),
      ...fit([span(candidate.name)], nameWidth),
      meets.length > 0
        ? span(`  meets ${firstFew(meets.map(({ name }) => name))}`, { color: 'error' })
        : span('  clean', { color: 'success' }),
    ],
  );
  return [
    [span('Absorb in this order to meet the fewest conflicts', BOLD)],
    ...steps.map((line) => truncate(line, WIDEST_LINE)),
  ];
}

function matrix({ collisions }: Scan, shown: ScannedWorktree[], nameWidth: number): Line[] {
  const cell = (a: ScannedWorktree, b: ScannedWorktree): Line => {
    const collision = collisions.find(({ sides }) => a !== b && sides.includes(a) && sides.includes(b));
    const kind = (['conflicts', 'unknown', 'overlaps'] as const).find((each) => collision?.[each].length);
    return [gap(2), kind ? FINDINGS[kind].mark : span(a === b ? ' ' : '·', MUTED)];
  };
  const number = (index: number): string => String(index + 1).padStart(3);
  return [
    [gap(nameWidth + 4), span(shown.map((_, index) => number(index)).join(''), MUTED)],
    ...shown.map((row, index) => [
      span(`${number(index)} `, MUTED),
      ...fit([span(row.name)], nameWidth),
      ...shown.flatMap((column) => cell(row, column)),
    ]),
  ];
}
