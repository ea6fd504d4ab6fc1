import { chmodSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { markerSize } from '../../git/conflict-markers.ts';
import type { ConflictChoice, ConflictRegion } from '../../git/conflict-regions.ts';
import { findRegions, settleRegions, splitLines } from '../../git/conflict-regions.ts';
import { LARGEST_DIFFED_FILE } from '../../git/diff.ts';
import { checkOutInto, indexStateOf, readIndexState } from '../../git/index-entries.ts';
import { gitText, runGit } from '../../git/run.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { RESOLVE, SETTLE } from '../../storage/journal.ts';
import { entryAt, fingerprint } from '../../system/files.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import type { Replacement } from '../journal/files-step.ts';
import { replaceFiles } from '../journal/files-step.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { ConflictSides } from './sides.ts';
import { nameSides } from './sides.ts';
export interface FileConflict {
  path: string;
  sides: ConflictSides;
  /** Each side's index entry. A side that has deleted the file has none. */
  entries: Record<'ours' | 'theirs', string | undefined>;
  /** Only `text` has regions. For the others, one side is taken whole. */
  kind: 'text' | 'deleted' | 'binary' | 'special';
  /** The file as it is, one character a byte. */
  lines: string[];
  regions: ConflictRegion[];
  markerSize: number;
  fingerprint: string;
}

/** Undefined once the file is settled. */
export async function readConflict(
  workspace: Workspace,
  worktree: Worktree,
  path: string,
): Promise<FileConflict | undefined> {
  const [index, sides, size] = await Promise.all([
    readIndexState(worktree, [path]),
    nameSides(workspace, worktree, path),
    markerSize(worktree, path),
  ]);
  const atStage = (stage: number): string | undefined =>
    index.entries.find((entry) => entry.split('\t')[0]?.endsWith(` ${stage}`));
  if (![1, 2, 3].some(atStage)) return undefined;
  const entries = { ours: atStage(2), theirs: atStage(3) };
  const seen = fingerprint(worktree.path, path);
  const stats = entryAt(join(worktree.path, path));
  const content =
    stats?.isFile() && stats.size <= LARGEST_DIFFED_FILE
      ? readFileSync(join(worktree.path, path), 'latin1')
      : undefined;
  const isText = content !== undefined && !content.includes('\0');
  const lines = isText ? splitLines(content) : [];
  const regions = entries.ours && entries.theirs ? findRegions(lines, size) : [];
  const kindOf = (): FileConflict['kind'] => {
    if (!entries.ours || !entries.theirs) return 'deleted';
    if (![entries.ours, entries.theirs].every((entry) => entry.startsWith('100'))) return 'special';
    return isText ? 'text' : 'binary';
  };
  return { path, sides, entries, kind: kindOf(), lines, regions, markerSize: size, fingerprint: seen };
}

/** Takes a side in one region, or in the whole file. A file with no conflict left is staged. Resolves with whether it was. */
export async function settleConflict(
  stale: Workspace,
  seen: Worktree,
  conflict: FileConflict,
  choice: ConflictChoice,
  region?: ConflictRegion,
): Promise<boolean> {
  const { path, regions, sides } = conflict;
  const chosen = region ? [region] : regions;
  if (choice === 'both' && chosen.length === 0)
    throw new LwtError('usage', `${path} can only have one side's version`);
  if (chosen.some(({ divider }) => divider === undefined))
    throw new LwtError('refused', `A line of ${path} looks like the divider between the sides`, {
      hint: 'Settle that conflict in your editor.',
    });
  const title = `take ${choice === 'both' ? 'both sides' : sides[choice].name} in ${path}`;
  return transact(stale, seen.operation ? SETTLE : RESOLVE, title, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    const { entries } = await readIndexState(worktree, [path]);
    const isAsShown =
      Object.values(conflict.entries).every((entry) => !entry || entries.includes(entry)) &&
      entries.some((entry) => !/^\S+ \S+ 0\t/.test(entry));
    if (!isAsShown || fingerprint(worktree.path, path) !== conflict.fingerprint)
      throw new NewerWork(`${path} has changed since it was shown`, 'Nothing was changed. Look again.');
    const replacement =
      chosen.length > 0
        ? await withRegionsSettled(worktree, conflict, chosen, choice)
        : withOneSide(worktree, conflict, choice as 'ours');
    const step = await replaceFiles(journal, worktree, replacement);
    step.head = worktree.head ?? undefined;
    journal.save();
    return replacement.index !== undefined;
  });
}

async function withRegionsSettled(
  worktree: Worktree,
  conflict: FileConflict,
  regions: ConflictRegion[],
  choice: ConflictChoice,
): Promise<Replacement> {
  const { path, lines, entries } = conflict;
  const lacksNewline = async (entry = ''): Promise<boolean> =>
    regions.at(-1)?.end === lines.length - 1 &&
    (await runGit(worktree, ['cat-file', 'blob', entry.split(' ')[1] ?? ''])).stdout.at(-1) !== 0x0a;
  const settled = settleRegions(lines, regions, choice, {
    ours: await lacksNewline(entries.ours),
    theirs: await lacksNewline(entries.theirs),
  });
  const content = Buffer.from(settled, 'latin1');
  const { mode } = statSync(join(worktree.path, path));
  const files = new Map([[path, conflict.fingerprint]]);
  const write = async (folder: string): Promise<void> => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
    chmodSync(join(folder, path), mode);
  };
  // A marker that an edit has left by itself is no region, and must not be staged unseen either.
  if (new RegExp(`^(<{${conflict.markerSize}}|>{${conflict.markerSize}}) `, 'm').test(settled))
    return { files, write };
  const id = await gitText(worktree, ['hash-object', '-w', '--stdin', `--path=${path}`], { input: content });
  const isExecutable =
    entries.ours?.slice(0, 6) === entries.theirs?.slice(0, 6)
      ? entries.ours?.startsWith('100755')
      : mode & 0o100;
  return {
    files,
    write,
    index: { paths: [path], state: indexStateOf([`${isExecutable ? 100755 : 100644} ${id} 0\t${path}`]) },
  };
}

function withOneSide(
  worktree: Worktree,
  { path, entries, fingerprint: seen }: FileConflict,
  side: 'ours' | 'theirs',
): Replacement {
  const taken = [entries[side] ?? []].flat().map((entry) => entry.replace(/ \d\t/, ' 0\t'));
  // A submodule's own files are not this repository's to replace.
  const isFolder = entryAt(join(worktree.path, path))?.isDirectory();
  return {
    files: new Map(isFolder ? [] : [[path, seen]]),
    write: (folder) => checkOutInto(worktree, isFolder ? [] : taken, folder),
    index: { paths: [path], state: indexStateOf(taken) },
  };
}
