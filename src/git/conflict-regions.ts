/** One conflict in a file's lines. Each number is the position of a marker line. */
export interface ConflictRegion {
  start: number;
  /** With `merge.conflictStyle` diff3 or zdiff3. */
  base?: number;
  /** Undefined when several lines look like the divider, so that only a person can tell the sides apart. */
  divider: number | undefined;
  end: number;
}

export type ConflictChoice = 'ours' | 'theirs' | 'both';

/** The lines keep their endings. */
export function splitLines(content: string): string[] {
  return content.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function findRegions(lines: readonly string[], markerSize: number): ConflictRegion[] {
  const marker = new RegExp(`^(?:([<|>])\\1{${markerSize - 1}}(?: |\\r?\\n|$)|(=){${markerSize}}\\r?\\n)`);
  const regions: ConflictRegion[] = [];
  let open: { start: number; base?: number; dividers: number[] } | undefined;
  for (const [at, line] of lines.entries()) {
    const [, edge, divider] = marker.exec(line) ?? [];
    if (edge === '<') open = { start: at, dividers: [] };
    else if (open && divider) open.dividers.push(at);
    else if (open && edge === '|') Object.assign(open, { base: at, dividers: [] });
    else if (open && edge === '>' && open.dividers.length > 0) {
      regions.push({
        start: open.start,
        base: open.base,
        divider: open.dividers.length > 1 ? undefined : open.dividers[0],
        end: at,
      });
      open = undefined;
    }
  }
  return regions;
}

/**
 * The file with `regions` settled. Git ends a side with a newline before the next marker, so `lacksFinalNewline`
 * says for which sides that newline is not the file's own.
 */
export function settleRegions(
  lines: readonly string[],
  regions: readonly ConflictRegion[],
  choice: ConflictChoice,
  lacksFinalNewline: Record<'ours' | 'theirs', boolean>,
): string {
  const parts: string[] = [];
  let next = 0;
  for (const { start, base, divider, end } of regions) {
    if (divider === undefined) continue;
    const ours = choice === 'theirs' ? '' : lines.slice(start + 1, base ?? divider).join('');
    const theirs = choice === 'ours' ? '' : lines.slice(divider + 1, end).join('');
    const isOpenEnd = end === lines.length - 1 && lacksFinalNewline[theirs ? 'theirs' : 'ours'];
    parts.push(
      lines.slice(next, start).join(''),
      isOpenEnd ? (ours + theirs).replace(/\r?\n$/, '') : ours + theirs,
    );
    next = end + 1;
  }
  return [...parts, ...lines.slice(next)].join('');
}
