import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  entriesByPath,
  entriesInCommit,
  entryPath,
  filesMatching,
  readIndexState,
  requireExactPath,
  requireUnlockedIndex,
  writeIndexState,
} from '../../git/index-entries.ts';
import { blobsOf } from '../../git/kept-objects.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import type { FilesSide, FilesStep, IndexState } from '../../storage/journal-format.ts';
import { UNKNOWN_FINGERPRINT } from '../../storage/journal-migration.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import {
  entryAt,
  fingerprint,
  fingerprintOf,
  holdsFile,
  liesPlainlyIn,
  removeEmptyParents,
} from '../../system/files.ts';
import { moveAside, moveIfFree, NewerWork } from '../../system/guarded-move.ts';
import type { Recorder, StepContext, StepKind, StepMove } from './step-context.ts';

type SideName = 'before' | 'after';

export interface Replacement {
  /** The files to replace, each with the fingerprint that it had when the decision was made. */
  files: ReadonlyMap<string, string>;
  /** Writes the new files into a folder. One that it leaves out is removed. */
  write?(folder: string): Promise<void>;
  /** The index entries to replace, if any. */
  index?: { paths: string[]; state: IndexState };
}

/** The moves that turn a file's before version into its after version, or back. */
interface Swap {
  path: string;
  /** The fingerprint of the file that has to make way; empty when none does. */
  leaving: string;
  isArriving: boolean;
}

export function fingerprintsOf(root: string, paths: readonly string[]): Map<string, string> {
  return new Map(paths.map((path) => [path, fingerprint(root, path)]));
}

export function sideFolder(
  { commonDir }: { commonDir: string },
  { place }: { place: string },
  side: SideName,
): string {
  return repositoryDataPath(commonDir, place, side);
}

/** The old files go to the trash, byte for byte. Others are not touched, so unrelated edits survive it and its undo. */
export async function replaceFiles(
  journal: Recorder,
  worktree: Worktree,
  replacement: Replacement,
): Promise<FilesStep> {
  const { paths = [], state } = replacement.index ?? {};
  const files = [...replacement.files.keys()].map(requireExactPath);
  const index = await readIndexState(worktree, paths.map(requireExactPath));
  await keepStaged(journal, worktree, [...index.entries, ...(state?.entries ?? [])]);
  const place = journal.newPlace();
  const folder = sideFolder(journal.repository, { place }, 'after');
  await replacement.write?.(folder);
  const step: FilesStep = {
    type: 'files',
    worktreeId: worktree.id,
    place,
    paths,
    files,
    before: { index, fingerprints: [...replacement.files.values()] },
    after: { index: state ?? index, fingerprints: files.map((path) => fingerprint(folder, path)) },
  };
  journal.record(step);
  await changeSides(step, worktree, journal, 'before', 'after');
  return step;
}

export const filesStep: StepKind<FilesStep> = {
  undo: between('after', 'before'),
  redo: between('before', 'after'),
};

function between(from: SideName, to: SideName): StepMove<FilesStep> {
  return {
    async obstacle(step, { repository, worktrees, returning, replaced }) {
      if (returning.has(step.worktreeId)) return undefined;
      const worktree = worktrees.find(({ id }) => id === step.worktreeId);
      if (!worktree || worktree.isMissing) return `the worktree ${step.worktreeId} is gone`;
      const isOpen = (path: string): boolean => !replaced.has(`${worktree.id}/${path}`);
      const { swaps, isIndexDue } = await plan(step, worktree, repository, from, to, isOpen);
      for (const path of [...step.paths, ...step.files]) replaced.add(`${worktree.id}/${path}`);
      const hasMoved = step.head !== undefined && worktree.head !== step.head;
      return hasMoved && (isIndexDue || swaps.length > 0) ? `${worktree.label} has new commits` : undefined;
    },
    async run(step, context) {
      const worktree = (await listWorktrees(context.repository)).find(({ id }) => id === step.worktreeId);
      if (!worktree || worktree.isMissing) throw new NewerWork(`the worktree ${step.worktreeId} is gone`);
      await changeSides(step, worktree, context, from, to);
    },
  };
}

async function changeSides(
  step: FilesStep,
  worktree: Worktree,
  context: StepContext,
  from: SideName,
  to: SideName,
): Promise<void> {
  const [aside, waiting] = [from, to].map((side) => sideFolder(context.repository, step, side)) as [
    string,
    string,
  ];
  const { swaps, isIndexDue, duplicates } = await plan(step, worktree, context.repository, from, to);
  if (isIndexDue) await requireUnlockedIndex(worktree);
  const positions = new Map(step.files.map((path, position) => [path, position]));
  for (const { path, leaving, isArriving } of swaps) {
    const position = positions.get(path) ?? 0;
    if (leaving) step[from].fingerprints[position] = leaving;
    if (isArriving) step[to].fingerprints[position] = fingerprint(waiting, path);
  }
  if (swaps.length > 0) context.save();
  for (const path of duplicates) rmSync(join(waiting, path));
  const changed = (path: string): string => `${path} in ${worktree.label} has just been changed`;
  const leavers = swaps.filter(({ leaving }) => leaving);
  for (const { path, leaving } of leavers)
    await moveAside(join(worktree.path, path), join(aside, path), (moved) =>
      fingerprintOf(moved) === leaving ? undefined : changed(path),
    );
  for (const { path, isArriving } of leavers) if (!isArriving) removeEmptyParents(worktree.path, path);
  for (const { path } of swaps.filter(({ isArriving }) => isArriving)) {
    if (!liesPlainlyIn(worktree.path, path) || !moveIfFree(join(waiting, path), join(worktree.path, path)))
      throw new NewerWork(changed(path));
    // Emptied folders are removed, as one would block a later file of the same name.
    removeEmptyParents(waiting, path);
  }
  if (!isIndexDue) return;
  makeSubmoduleFolders(worktree, step[to]);
  await writeIndexState(worktree, step.paths, step[to].index);
}

/** What is left to do, from whatever state the step is in. Throws when that would touch newer work. */
async function plan(
  step: FilesStep,
  worktree: Worktree,
  repository: { commonDir: string },
  from: SideName,
  to: SideName,
  isOpen: (path: string) => boolean = () => true,
): Promise<{ swaps: Swap[]; duplicates: string[]; isIndexDue: boolean }> {
  const [aside, waiting] = [from, to].map((side) => sideFolder(repository, step, side)) as [string, string];
  const newer = (path: string): NewerWork => new NewerWork(`${path} in ${worktree.label} has changed since`);
  const [swaps, duplicates, doubtful]: [Swap[], string[], Set<string>] = [[], [], new Set()];
  for (const [position, path] of step.files.entries()) {
    const expected = step[from].fingerprints[position] ?? '';
    const isArriving = step[to].fingerprints[position] !== '' && holdsFile(waiting, path);
    const isAside = holdsFile(aside, path);
    const hasNothingToRemove = isAside || expected === '' || step[to].fingerprints[position] !== '';
    if (!isOpen(path) || (!isArriving && hasNothingToRemove)) continue;
    const now = fingerprint(worktree.path, path);
    // lwt was killed after it moved the file and before it compared it.
    if (isAside && expected !== UNKNOWN_FINGERPRINT && fingerprint(aside, path) !== expected)
      throw new NewerWork(`a newer ${path} of ${worktree.label} is in ${join(aside, path)}`);
    if (isArriving && now === fingerprint(waiting, path) && (isAside || expected === ''))
      duplicates.push(path);
    else if (now === '' && isArriving && expected !== '' && !isAside) throw newer(path);
    else if (now !== '' || isArriving) swaps.push({ path, leaving: now, isArriving });
    if (now !== '' && now !== expected && duplicates.at(-1) !== path) doubtful.add(path);
  }
  // A file that has been edited and then checked out again holds no work.
  const entries = step[from].index.entries.filter((entry) => doubtful.has(entryPath(entry)));
  for (const path of await filesMatching(worktree, entries)) doubtful.delete(path);
  const edited =
    [...doubtful][0] ?? swaps.find((swap) => isBlockedByFolder(worktree, swap, step.files))?.path;
  if (edited !== undefined) throw newer(edited);
  return { swaps, duplicates, isIndexDue: await isIndexDue(step, worktree, from, to, isOpen) };
}

async function isIndexDue(
  step: FilesStep,
  worktree: Worktree,
  from: SideName,
  to: SideName,
  isOpen: (path: string) => boolean,
): Promise<boolean> {
  const now = await readIndexState(worktree, step.paths);
  const [current, old, wanted] = [now, step[from].index, step[to].index].map(({ entries }) =>
    entriesByPath(entries),
  );
  const isKnown = (path: string): boolean =>
    [old, wanted].some((side) => side?.get(path) === current?.get(path));
  if (!step.paths.filter(isOpen).every(isKnown))
    throw new NewerWork(`other changes have been staged in ${worktree.label} since`);
  const flags = ({ intendedToAdd, skipped, assumedUnchanged }: IndexState): string =>
    JSON.stringify([intendedToAdd, skipped, assumedUnchanged]);
  return (
    step.paths.some((path) => current?.get(path) !== wanted?.get(path)) ||
    flags(now) !== flags(step[to].index)
  );
}

function isBlockedByFolder(
  { path: root }: Worktree,
  { path, isArriving }: Swap,
  files: readonly string[],
): boolean {
  return (
    isArriving &&
    entryAt(join(root, path))?.isDirectory() === true &&
    !files.some((other) => other.startsWith(`${path}/`))
  );
}

/** Git counts a submodule without even an empty folder as deleted. */
function makeSubmoduleFolders({ path: root }: Worktree, { index }: FilesSide): void {
  for (const path of index.entries.filter((entry) => entry.startsWith('160000')).map(entryPath))
    if (!index.skipped.includes(path) && liesPlainlyIn(root, path) && !entryAt(join(root, path)))
      mkdirSync(join(root, path), { recursive: true });
}

async function keepStaged(context: StepContext, worktree: Worktree, entries: string[]): Promise<void> {
  const committed = new Set(blobsOf(await entriesInCommit(worktree, worktree.head, entries.map(entryPath))));
  await context.pin([worktree.head]);
  await context.pack(blobsOf(entries).filter((blob) => !committed.has(blob)));
}
