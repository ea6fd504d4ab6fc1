import { memoizeByObject } from '../base/memoize.ts';
import { LARGEST_DIFFED_FILE } from '../git/diff.ts';
import { decodeBytes, type FilePatch, type Hunk } from '../git/patch.ts';
import type { ReviewedFile } from '../operations/changes/review.ts';
import { sanitize } from '../terminal/sanitize.ts';

/** One line of a diff, before it is wrapped or put beside another. */
export interface DiffRow {
  text: string;
  kind: 'text' | 'file' | 'note' | 'comment' | 'hunk' | 'context' | 'added' | 'deleted';
  file?: ReviewedFile;
  hunk?: Hunk;
  /** Its position in the hunk's lines. */
  at?: number;
  oldNumber?: number;
  newNumber?: number;
  /** The line that this one replaces or is replaced by, for marking the words that changed. */
  counterpart?: string;
}

const LONGEST_LINE = 2000;
const MODE_NAMES: Record<string, string> = {
  '100644': 'file',
  '100755': 'executable',
  '120000': 'link',
  '160000': 'submodule',
};

/** What stands below a file's heading. */
export const fileRows: (file: ReviewedFile) => DiffRow[] = memoizeByObject(
  (file: ReviewedFile): DiffRow[] => [
    ...notesOn(file).map((text): DiffRow => ({ kind: 'note', text, file })),
    ...file.hunks.flatMap((hunk) => hunkRows(file, hunk)),
    ...(file.extent === 'cut'
      ? [{ kind: 'note' as const, text: 'The rest is too long to show here.', file }]
      : []),
  ],
);

function notesOn({ oldMode, newMode, isBinary, hunks, change }: FilePatch): string[] {
  const [before, after] = [MODE_NAMES[oldMode ?? ''], MODE_NAMES[newMode ?? '']];
  const kind = after ?? before;
  return [
    before && after && before !== after
      ? `Mode changed from ${before} (${oldMode}) to ${after} (${newMode})`
      : '',
    kind === 'link' || kind === 'submodule' ? `A ${kind}` : '',
    isBinary ? `Binary, or larger than ${LARGEST_DIFFED_FILE / 1e6} MB` : '',
    hunks.length === 0 && !isBinary && change !== 'modified'
      ? change === 'renamed'
        ? 'Same content'
        : 'Empty'
      : '',
  ].filter(Boolean);
}

function hunkRows(file: ReviewedFile, hunk: Hunk): DiffRow[] {
  const rows: DiffRow[] = [{ kind: 'hunk', text: decodeBytes(hunk.heading).trimEnd(), file, hunk }];
  let [oldNumber, newNumber] = [hunk.oldStart, hunk.newStart];
  // Carriage returns are noise where every line has one, and the news where only some do.
  const isAllCrLf = hunk.lines.every((line) => line.endsWith('\r') || line[0] === '\\');
  let [replaced, paired]: [DiffRow[], number] = [[], 0];
  for (const [at, line] of hunk.lines.entries()) {
    const text = shownText(line.slice(1), isAllCrLf);
    if (line[0] === '\\') rows.push({ file, hunk, kind: 'note', text: 'No newline at the end' });
    else if (line[0] === '-') {
      if (rows.at(-1)?.kind === 'added') [replaced, paired] = [[], 0];
      rows.push({ text, file, hunk, at, kind: 'deleted', oldNumber: oldNumber++ });
      replaced.push(rows.at(-1) as DiffRow);
    } else if (line[0] === '+') {
      const old = replaced[paired++];
      if (old) old.counterpart = text;
      rows.push({ text, file, hunk, at, kind: 'added', newNumber: newNumber++, counterpart: old?.text });
    } else {
      [replaced, paired] = [[], 0];
      rows.push({ text, file, hunk, at, kind: 'context', oldNumber: oldNumber++, newNumber: newNumber++ });
    }
  }
  return rows;
}

/** A line of a file, given with one character a byte, as it is drawn. */
export function shownText(bytes: string, hidesReturn: boolean): string {
  const text = decodeBytes(bytes.slice(0, LONGEST_LINE))
    .replace(/\r$/, hidesReturn ? '' : '\r')
    .replaceAll('\t', '    ');
  return sanitize(bytes.length > LONGEST_LINE ? `${text}…` : text);
}
