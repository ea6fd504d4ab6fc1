import { readAttribute } from '../../git/attributes.ts';
import type { FilePatch } from '../../git/patch.ts';
import { parsePatch } from '../../git/patch.ts';
import { touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Diff, DiffOptions, DiffSource } from './diffs.ts';
/** One file of a diff. One that is both staged and changed again appears twice. */
export interface ReviewedFile extends FilePatch {
  /** Stays the same when the diff is read again. */
  key: string;
  added: number;
  deleted: number;
  /** `unread` was left out for the diff's size, and `cut` has lost its last hunks to it. */
  extent: 'whole' | 'cut' | 'unread';
  isGenerated: boolean;
}

export interface Review {
  preamble: string[];
  files: ReviewedFile[];
}

export const USUAL_CONTEXT = 3;
/** As context, more lines than any file that is diffed has. */
export const WHOLE_FILE = 2_000_000;

const LOCKFILE =
  /(^|\/)(([\w.-]+[.-]lock|npm-shrinkwrap)\.(json|yaml|hcl)|[\w.-]+\.lockb?|go\.sum|Package\.resolved|gradle\.lockfile)$/;
const BUILT_FILE = /\.min\.(js|css)$|\.(js|css)\.map$|\.pb\.go$|_pb2\.py$/;
const GENERATED_MARK = /@generated\b|\bDO NOT EDIT\b/;
const MARKED_WITHIN_LINES = 5;

/** A diff as files in order of path. `wanted` are read by themselves if the size limit has left them out. */
export async function readReview(
  source: DiffSource,
  worktree: Worktree,
  options: DiffOptions & { maxBytes: number },
  wanted: readonly string[] = [],
): Promise<Review> {
  const read = (paths?: string[]): Promise<Diff> => source.read({ ...options, paths, hasFullIds: true });
  const diff = await read();
  let files = filesIn(diff, options.maxBytes);
  for (const path of wanted.filter(
    (each) => !files.some((file) => file.path === each && file.extent === 'whole'),
  ))
    files = [...files.filter((file) => file.path !== path), ...filesIn(await read([path]), options.maxBytes)];
  const known = new Set([...touchedPaths(files), ...wanted]);
  for (const path of diff.allPaths.filter((each) => !known.has(each)))
    files.push(reviewed({ path, change: 'modified', isBinary: false, hunks: [] }, 'unread'));
  const marks = await generatedAttributes(worktree, files, options.signal);
  for (const file of files) file.isGenerated = marks.get(file.path) ?? looksGenerated(file);
  return { preamble: diff.preamble, files: files.sort((a, b) => treeOrder(a.path, b.path)) };
}

/** What a "seen" mark is for. It differs as soon as the file does. */
export function versionOf({ path, newId, oldPath, newMode }: FilePatch): string {
  return `${newId ?? `${oldPath} ${newMode}`} ${path}`;
}

function filesIn({ parts }: Diff, limit: number): ReviewedFile[] {
  return parts.flatMap(({ patch, side }) => {
    const files = parsePatch(patch, side);
    const cut = patch.length >= limit ? files.at(-1) : undefined;
    // Half a hunk can be read, but is dropped if there are whole ones to stage.
    if (cut && cut.hunks.length > 1) cut.hunks.pop();
    else if (cut) cut.side = undefined;
    return files.map((file) => reviewed(file, file === cut ? 'cut' : 'whole'));
  });
}

function reviewed(file: FilePatch, extent: ReviewedFile['extent']): ReviewedFile {
  const total = (sign: string): number =>
    file.hunks.reduce((sum, { lines }) => sum + lines.filter((line) => line[0] === sign).length, 0);
  // A file that has changed its type is deleted and added.
  const key = `${file.side === 'staged'} ${file.change === 'deleted'} ${file.path}`;
  return { ...file, key, added: total('+'), deleted: total('-'), extent, isGenerated: false };
}

/** What `.gitattributes` says with `linguist-generated`, either way. */
async function generatedAttributes(
  worktree: Worktree,
  files: ReviewedFile[],
  signal?: AbortSignal,
): Promise<Map<string, boolean>> {
  const paths = files.filter(({ extent }) => extent !== 'unread').map(({ path }) => path);
  const values = await readAttribute(worktree, 'linguist-generated', paths, { signal }).catch(() => []);
  return new Map([...values].map(([path, value]) => [path, value === 'set' || value === 'true']));
}

function looksGenerated({ path, hunks: [first] }: FilePatch): boolean {
  const top = first && first.newStart <= 1 ? first.lines.slice(0, MARKED_WITHIN_LINES) : [];
  return LOCKFILE.test(path) || BUILT_FILE.test(path) || top.some((line) => GENERATED_MARK.test(line));
}

/** As the status pane lists them: in each folder its folders come first, then its files. */
export function treeOrder(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const start = a.lastIndexOf('/', at - 1) + 1;
  const [isAFolder, isBFolder] = [a.includes('/', start), b.includes('/', start)];
  return Number(isBFolder) - Number(isAFolder) || Number(a > b) - Number(a < b);
}
