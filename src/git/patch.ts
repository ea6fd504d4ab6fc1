/** Where a file's changes stand, which decides what staging one of its hunks means. */
export type Side = 'staged' | 'unstaged' | 'untracked' | 'conflicted';

export interface Hunk {
  oldStart: number;
  newStart: number;
  /** The text after the `@@ … @@`, usually the enclosing function. */
  heading: string;
  /** One character per byte, sign included, so that a hunk can be applied exactly whatever its encoding. */
  lines: string[];
}

export interface FilePatch {
  path: string;
  oldPath?: string;
  change: 'added' | 'deleted' | 'renamed' | 'modified';
  oldMode?: string;
  newMode?: string;
  isBinary: boolean;
  /** The id of its new content, where git gives one. */
  newId?: string;
  hunks: Hunk[];
  side?: Side;
}

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Reads git's unified format. Output that was cut short gives the files and hunks that are there. */
export function parsePatch(output: Buffer, side?: Side): FilePatch[] {
  const files: FilePatch[] = [];
  for (const line of output.toString('latin1').split('\n')) {
    const file = files.at(-1);
    const header = line.startsWith('@@ ')
      ? /^@@ -(\d+)(?:,\d+)? \+(\d+)(?:,\d+)? @@ ?(.*)/s.exec(line)
      : null;
    if (line.startsWith('diff --git '))
      files.push({ path: pathInTitle(line.slice(11)), change: 'modified', isBinary: false, hunks: [], side });
    else if (file && header)
      file.hunks.push({
        oldStart: Number(header[1]),
        newStart: Number(header[2]),
        heading: header[3] ?? '',
        lines: [],
      });
    else if (file?.hunks.length === 0) readHeader(file, line);
    else if (/^[-+ \\]/.test(line)) file?.hunks.at(-1)?.lines.push(line);
  }
  return files;
}

export function decodeBytes(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes;
}

/** How many lines it spans in the old file (`-`) or the new (`+`). */
export function hunkLength({ lines }: Hunk, sign: '-' | '+'): number {
  return lines.filter((line) => line[0] === sign || line[0] === ' ').length;
}

function readHeader(file: FilePatch, line: string): void {
  const [, name, value = ''] =
    /^(new file mode|deleted file mode|old mode|new mode|rename from|rename to|index \S+) (.*)/s.exec(line) ??
    [];
  file.newId = /^index \w+\.\.(\w+)/.exec(line)?.[1] ?? file.newId;
  if (line.startsWith('Binary files ')) file.isBinary = true;
  else if (name === 'new file mode') Object.assign(file, { change: 'added', newMode: value });
  else if (name === 'deleted file mode') Object.assign(file, { change: 'deleted', oldMode: value });
  else if (name === 'old mode') file.oldMode = value;
  else if (name === 'new mode') file.newMode = value;
  else if (name === 'rename from') Object.assign(file, { change: 'renamed', oldPath: unquote(value) });
  else if (name === 'rename to') file.path = unquote(value);
  else if (name) Object.assign(file, { oldMode: value, newMode: value });
}

/** `a/X b/X`: X may hold spaces, but outside a rename both halves are equally long. */
function pathInTitle(title: string): string {
  return unquote(title.slice((title.length + 1) / 2)).slice(2);
}

function unquote(name: string): string {
  if (!name.startsWith('"')) return decodeBytes(name);
  const unescaped = (_match: string, code: string): string =>
    code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code);
  return decodeBytes(name.slice(1, -1).replace(/\\([0-7]{3}|.)/g, unescaped));
}

/** The first and last line that a hunk has in the new file. */
export function newLines(hunk: Hunk): [number, number] {
  const first = Math.max(1, hunk.newStart);
  return [first, Math.max(first, first + hunkLength(hunk, '+') - 1)];
}
