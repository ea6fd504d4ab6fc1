import { firstFew } from '../base/first-few.ts';
import type { GitConfig } from '../git/config.ts';
import { type FileFinding, findingsByFile, otherSide } from '../operations/radar/by-file.ts';
import type { Collision, Scan, Verdict } from '../operations/radar/scan.ts';
import type { ScannedWorktree } from '../operations/radar/scanned-worktree.ts';
import { BOLD, gap, type Line, MUTED, type Span, span, wrap } from '../terminal/line.ts';
import { FINDINGS } from './radar-marks.ts';
import { overviewLines } from './radar-overview.ts';
import { count } from './words.ts';

const PAGE_WIDTH = 80;
const MOST_LISTED = { conflicts: 200, unknown: 20, overlaps: 20 };
const MOST_WORKTREES_DETAILED = 6;

export function collisionsJson({ collisions }: Scan): unknown[] {
  return collisions.map(({ sides, conflicts, overlaps, unknown }) => ({
    worktrees: sides.map(({ worktree, name }) => worktree?.name ?? name),
    conflicts,
    overlaps,
    ...(unknown.length > 0 && { unknown }),
  }));
}

/** One sentence on the whole scan. It gives the all-clear only if everything was checked. */
export function radarSummary(scan: Scan): Span {
  const files = findingsByFile(scan).filter(({ kind }) => kind === 'conflicts');
  const worktrees = new Set(files.flatMap((file) => [...file.worktrees.keys()]));
  if (files.length > 0)
    return span(`${count(worktrees.size, 'worktree')} would conflict, in ${count(files.length, 'file')}.`, {
      color: 'error',
      bold: true,
    });
  if (scan.gaps.length > 0)
    return span('No conflict was found, but not everything could be checked.', { color: 'warning' });
  return span('Nothing would conflict.', { color: 'success' });
}

export function fileHeading({ kind, path, worktrees }: FileFinding): Line {
  return [
    FINDINGS[kind].mark,
    gap(1),
    span(path, kind === 'conflicts' ? BOLD : {}),
    span(`: ${count(worktrees.size, 'worktree')}`, MUTED),
  ];
}

export function rivalNames(side: ScannedWorktree, collisions: readonly Collision[]): string[] {
  return collisions.map((collision) => otherSide(collision, side).name);
}

/** The report of `lwt conflicts`. */
export function radarLines(scan: Scan, config: GitConfig): Line[] {
  const section = (kind: keyof Verdict): Line[] => {
    const files = findingsByFile(scan).filter((file) => file.kind === kind);
    const unlisted = files.length - MOST_LISTED[kind];
    if (files.length === 0) return [];
    return [
      [],
      ...(kind === 'conflicts' ? [] : [[span(FINDINGS[kind].title, BOLD)]]),
      ...files
        .slice(0, MOST_LISTED[kind])
        .flatMap((file) => [fileHeading(file), ...worktreeLines(file, scan.trunk)]),
      ...(unlisted > 0 ? [[span(`and ${count(unlisted, 'more file')}; --json lists them all`, MUTED)]] : []),
    ];
  };
  const overview = overviewLines(scan, config);
  return [
    [radarSummary(scan)],
    ...section('conflicts'),
    ...section('unknown'),
    ...section('overlaps'),
    ...(overview.length > 0 ? [[], ...overview] : []),
  ].flatMap((line) => wrap(line, PAGE_WIDTH));
}

function worktreeLines({ kind, worktrees }: FileFinding, trunk: ScannedWorktree | undefined): Line[] {
  const sides = [...worktrees];
  if (kind === 'conflicts' && sides.length <= MOST_WORKTREES_DETAILED)
    return sides.map(([side, collisions]) => [
      gap(4),
      span(side.name),
      span(` with ${rivalNames(side, collisions).join(', ')}`, MUTED),
    ]);
  const names = (some: typeof sides): string[] => some.map(([{ name }]) => name);
  if (kind !== 'conflicts') return [[gap(4), span(firstFew(names(sides), MOST_WORKTREES_DETAILED), MUTED)]];
  const withTrunk = sides.filter(([, collisions]) =>
    collisions.some(({ sides: [first] }) => first === trunk),
  );
  const withOthers = sides.filter(([, collisions]) =>
    collisions.some(({ sides: [first] }) => first !== trunk),
  );
  const listed = (label: string, some: typeof sides): Line[] =>
    some.length > 0 ? [[gap(4), span(`with ${label}: `, MUTED), span(names(some).join(', '))]] : [];
  return [...listed(trunk?.name ?? '', withTrunk), ...listed('one another', withOthers)];
}
