import { LARGEST_DIFFED_FILE } from '../git/diff.ts';
import { decodeBytes, type FilePatch, type Hunk, parsePatch } from '../git/patch.ts';
import type { Diff } from '../operations/changes/diffs.ts';

export interface DiffRow {
  key: string;
  text: string;
  kind: 'text' | 'file' | 'note' | 'hunk' | 'context' | 'added' | 'deleted';
  file?: FilePatch;
  hunk?: Hunk;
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

/** `limit` is the number of bytes at which reading each part stopped, if it got that far. */
export function diffRows({ preamble, parts }: Diff, limit = Number.POSITIVE_INFINITY): DiffRow[] {
  const rows: DiffRow[] = [];
  const add = (row: Omit<DiffRow, 'key'>): unknown =>
    rows.push(Object.assign(row, { key: String(rows.length) }));
  for (const text of preamble) add({ kind: 'text', text });
  for (const { patch, side } of parts) {
    const files = parsePatch(patch, side);
    const isCut = patch.length >= limit;
    // Half a hunk must not be offered for staging.
    if (isCut && (files.at(-1)?.hunks.length ?? 0) > 1) files.at(-1)?.hunks.pop();
    else if (isCut) Object.assign(files.at(-1) ?? {}, { side: undefined });
    for (const file of files) {
      if (rows.length > 0) add({ kind: 'text', text: '' });
      add({ kind: 'file', text: file.oldPath ? `${file.oldPath} → ${file.path}` : file.path, file });
      for (const text of notesOn(file)) add({ kind: 'note', text, file });
      for (const hunk of file.hunks) for (const row of hunkRows(file, hunk)) add(row);
    }
    if (isCut) add({ kind: 'note', text: 'The rest is too long to show here.' });
  }
  return rows;
}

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

function hunkRows(file: FilePatch, hunk: Hunk): Omit<DiffRow, 'key'>[] {
  const rows: Omit<DiffRow, 'key'>[] = [
    { kind: 'hunk', text: decodeBytes(hunk.heading).trimEnd(), file, hunk },
  ];
  let [oldNumber, newNumber] = [hunk.oldStart, hunk.newStart];
  // Carriage returns are noise where every line has one, and the news where only some do.
  const isAllCrLf = hunk.lines.every((line) => line.endsWith('\r') || line[0] === '\\');
  let replaced: Omit<DiffRow, 'key'>[] = [];
  for (const line of hunk.lines) {
    const text = decodeBytes(line.slice(1, LONGEST_LINE))
      .replace(/\r$/, isAllCrLf ? '' : '\r')
      .replaceAll('\t', '    ');
    const row = { text, file, hunk };
    if (line[0] === '\\') rows.push({ ...row, kind: 'note', text: 'No newline at the end' });
    else if (line[0] === '-') {
      if (rows.at(-1)?.kind === 'added') replaced = [];
      rows.push({ ...row, kind: 'deleted', oldNumber: oldNumber++ });
      replaced.push(rows.at(-1) as DiffRow);
    } else if (line[0] === '+') {
      const old = replaced.shift();
      if (old) old.counterpart = text;
      rows.push({ ...row, kind: 'added', newNumber: newNumber++, counterpart: old?.text });
    } else {
      replaced = [];
      rows.push({ ...row, kind: 'context', oldNumber: oldNumber++, newNumber: newNumber++ });
    }
  }
  return rows;
}
