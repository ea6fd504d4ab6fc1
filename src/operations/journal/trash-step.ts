import { existsSync, mkdirSync, renameSync, rmdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { debug } from '../../base/debug-log.ts';
import { systemErrorCode } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { isInside } from '../../base/paths.ts';
import { prepareToFollow } from '../../base/shell-folder.ts';
import { shortHash } from '../../base/short-hash.ts';
import { branchRef } from '../../git/branches.ts';
import { objectsUsedBy } from '../../git/kept-objects.ts';
import { adminDirOf, relink } from '../../git/links.ts';
import { trashPointer } from '../../git/locate.ts';
import { UNDO_MESSAGE } from '../../git/reflog.ts';
import { branchTip, readRef, swapRef } from '../../git/refs.ts';
import { newerThan, readUncommitted, type UncommittedWork } from '../../git/uncommitted.ts';
import { branchOf, listWorktrees, type Worktree } from '../../git/worktrees.ts';
import { writeTrashLabel } from '../../storage/journal.ts';
import type { TrashStep } from '../../storage/journal-format.ts';
import { readMetadata, requireWritableMetadata, updateMetadata } from '../../storage/metadata.ts';
import { readPorts, updatePorts } from '../../storage/ports.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { entryAt } from '../../system/files.ts';
import { moveAside, moveIfFree, NewerWork } from '../../system/guarded-move.ts';
import { mainPath } from '../repository/main-worktree.ts';
import { nameClash } from './ref-steps.ts';
import type { Outlook, StepContext, StepKind } from './step-context.ts';

const NEARBY_TRASH = '.lwt-trash';

/** A worktree that is in use is neither trashed nor moved by undo, unless the caller forces it. */
export class InUse extends NewerWork {
  /** Who is using which worktree. */
  readonly reason: string;

  constructor(reason: string, message = reason, hint?: string) {
    super(message, hint);
    this.reason = reason;
  }
}

/**
 * The one way in which a worktree goes: two renames, so a huge folder takes no longer and nothing is lost.
 * It must hold no more than `changes` and its known commit. Those are undefined only if git could not read it.
 */
export async function trashWorktree(
  context: StepContext,
  worktree: Worktree,
  changes: UncommittedWork | undefined,
  record: (step: TrashStep) => void,
): Promise<void> {
  const { repository } = context;
  const { commonDir } = repository;
  const { id, name, path, adminDir, head } = worktree;
  requireWritableMetadata(commonDir);
  const refuge = mainPath({
    repository,
    worktrees: repository.isBare ? await listWorktrees(repository) : [],
  });
  const place = context.newPlace();
  const tip = await branchTip(repository, worktree);
  const { commits, uncommitted } = await objectsUsedBy(adminDir, head);
  await context.pin([head, tip, ...commits]);
  await context.pack(uncommitted);
  const step: TrashStep = {
    type: 'trash',
    worktreeId: id,
    name,
    path,
    branch: branchOf(worktree),
    tip,
    head,
    place,
    nearbyPlace: join(
      dirname(path),
      NEARBY_TRASH,
      `${shortHash(commonDir)}-${place.split('/').slice(1).join('-')}`,
    ),
    metadata: readMetadata(commonDir)[id] ?? {},
    port: readPorts()[adminDir],
    changes,
  };
  record(step);
  writeTrashLabel(commonDir, step);
  const follow = prepareToFollow(path);
  // A folder that is no longer linked to this record may be anything by now, and is not ours to move.
  if (!worktree.isMissing) await moveFolder(commonDir, step, worktree);
  renameSync(adminDir, repositoryDataPath(commonDir, place, 'admin'));
  const folder = trashedFolder(commonDir, step);
  if (folder) {
    // Without this, git in a shell that is still in the folder would act on the next worktree that gets this id.
    writeFileSync(join(folder, '.git'), trashPointer(commonDir));
    follow(refuge, false);
  }
  await updateMetadata(commonDir, (all) => delete all[id]);
}

/** Where its files are now, if it had any. */
function trashedFolder(commonDir: string, { place, nearbyPlace }: TrashStep): string | undefined {
  return [repositoryDataPath(commonDir, place, 'folder'), nearbyPlace].find((path) => existsSync(path));
}

export function isInTrash(commonDir: string, step: TrashStep): boolean {
  return existsSync(repositoryDataPath(commonDir, step.place, 'admin'));
}

/** Why undo or redo may not put a worktree in the trash, whatever its files hold. */
export async function trashObstacle(
  outlook: Outlook,
  worktree: Worktree,
  { branch, head }: { branch: string | null; head: string | null },
): Promise<string | undefined> {
  const { label, path } = worktree;
  outlook.worktrees = outlook.worktrees.filter((other) => other !== worktree);
  if (branchOf(worktree) !== branch || worktree.head !== head)
    return `${label} has new commits or another branch`;
  if (worktree.isMissing) return undefined;
  if (worktree.lockReason !== null) return `${label} is locked`;
  if (outlook.worktrees.some((other) => !other.isMissing && isInside(path, other.path)))
    return `${label} holds another worktree`;
  await requireUnused(outlook, worktree);
  return undefined;
}

export async function requireUnused({ usersOf }: Outlook, worktree: Worktree): Promise<void> {
  const users = await usersOf(worktree);
  if (users.length > 0) throw new InUse(`${worktree.label} is in use by ${firstFew(users)}`);
}

export function changesObstacle({ label }: Worktree, paths: readonly string[]): string | undefined {
  return paths.length > 0 ? `${label} has changes that are not committed (${firstFew(paths)})` : undefined;
}

export const trashStep: StepKind<TrashStep> = {
  undo: { obstacle: restoreObstacle, run: restore },
  redo: {
    async obstacle(step, outlook) {
      const worktree = outlook.worktrees.find(({ id, path }) => id === step.worktreeId && path === step.path);
      if (!worktree)
        return isInTrash(outlook.repository.commonDir, step) ? undefined : `${step.name} is gone`;
      const now = worktree.isMissing ? [] : await readUncommitted(worktree.path);
      return (
        changesObstacle(worktree, newerThan(step.changes ?? [], now)) ??
        trashObstacle(outlook, worktree, step)
      );
    },
    async run(step, context) {
      // A crash may have left it half in the trash. It is taken out first, as only that works from any state.
      if (!step.isRestored && isHalfInTrash(context.repository.commonDir, step)) await restore(step, context);
      const worktrees = await listWorktrees(context.repository);
      const worktree = worktrees.find(({ id }) => id === step.worktreeId);
      if (!worktree || isInTrash(context.repository.commonDir, step)) return;
      await trashWorktree(context, { ...worktree, head: step.head }, step.changes ?? [], (again) => {
        Object.assign(step, again, { isRestored: false });
        context.save();
      });
    },
  },
};

export function tidyNearbyTrash({ nearbyPlace }: TrashStep): void {
  try {
    rmdirSync(dirname(nearbyPlace));
  } catch {
    // The folder still holds other worktrees, or does not exist.
  }
}

function isHalfInTrash(commonDir: string, step: TrashStep): boolean {
  return trashedFolder(commonDir, step)
    ? !isInTrash(commonDir, step)
    : isInTrash(commonDir, step) && existsSync(step.path);
}

async function restoreObstacle(step: TrashStep, outlook: Outlook): Promise<string | undefined> {
  const { repository, worktrees, refs, returning } = outlook;
  const hasFolder = trashedFolder(repository.commonDir, step) !== undefined;
  const hasRecord = isInTrash(repository.commonDir, step);
  if (step.isRestored || !(hasRecord || hasFolder)) return undefined;
  returning.add(step.worktreeId);
  const others = hasRecord ? worktrees : [];
  if (hasFolder && (entryAt(step.path) || others.some(({ path }) => path === step.path)))
    return `something new is at ${step.path}`;
  if (step.branch === null) return undefined;
  const holder = others.find((worktree) => branchOf(worktree) === step.branch);
  if (holder) return `${step.branch} is now checked out in ${holder.label}`;
  const ref = branchRef(step.branch);
  const tip = refs.has(ref) ? refs.get(ref) : await readRef(repository, ref);
  if (!tip) return nameClash(repository, step.branch);
  // If the branch has moved without this worktree, the restored files would appear to revert the new commits.
  return tip === step.tip || !hasRecord ? undefined : `the branch ${step.branch} has moved since`;
}

async function restore(step: TrashStep, context: StepContext): Promise<void> {
  if (step.isRestored) return;
  const { repository } = context;
  const { commonDir } = repository;
  if (isInTrash(commonDir, step)) {
    if (step.branch && step.tip && !(await readRef(repository, branchRef(step.branch))))
      await swapRef(repository, branchRef(step.branch), null, step.tip, UNDO_MESSAGE);
    await takeFreeId(step, context);
    mkdirSync(join(commonDir, 'worktrees'), { recursive: true });
    renameSync(repositoryDataPath(commonDir, step.place, 'admin'), adminDirOf(commonDir, step.worktreeId));
  }
  const adminDir = adminDirOf(commonDir, step.worktreeId);
  const folder = trashedFolder(commonDir, step);
  if (folder) {
    if (existsSync(adminDir)) await relink(step.path, adminDir, folder);
    if (!moveIfFree(folder, step.path))
      throw new NewerWork(`something new is at ${step.path}, and ${step.name} is in ${folder}`);
    tidyNearbyTrash(step);
  }
  const back = (await listWorktrees(repository)).find(({ id }) => id === step.worktreeId);
  if (back && !back.isMissing) await relink(back.path, adminDir);
  await restoreNumbers(commonDir, step);
  step.isRestored = true;
}

/** Another worktree may have its id by now. The entry's other steps follow it to the new one. */
async function takeFreeId(step: TrashStep, { repository, entry, save }: StepContext): Promise<void> {
  const old = step.worktreeId;
  while (existsSync(adminDirOf(repository.commonDir, step.worktreeId))) step.worktreeId += '1';
  if (step.worktreeId === old) return;
  for (const other of entry.steps)
    if ('worktreeId' in other && other.worktreeId === old) other.worktreeId = step.worktreeId;
  save();
}

async function moveFolder(commonDir: string, step: TrashStep, { label, adminDir }: Worktree): Promise<void> {
  const findDifference = async (moved: string): Promise<string | undefined> => {
    const newer = step.changes
      ? newerThan(step.changes, await readUncommitted(moved, { from: step.path, gitDir: adminDir }))
      : [];
    if (newer.length > 0) return `${firstFew(newer)} in ${label} has just been changed`;
    const isSame = (await readRef({ commonDir: adminDir }, 'HEAD')) === step.head;
    return isSame ? undefined : `${label} has just been given a new commit`;
  };
  await moveAside(step.path, repositoryDataPath(commonDir, step.place, 'folder'), findDifference).catch(
    (error: unknown) => {
      if (systemErrorCode(error) !== 'EXDEV') throw error;
      return moveAside(step.path, step.nearbyPlace, findDifference).finally(() => tidyNearbyTrash(step));
    },
  );
}

/** Its metadata comes back whole; its index and port only if nobody has taken them. */
async function restoreNumbers(commonDir: string, { worktreeId, metadata, port }: TrashStep): Promise<void> {
  await updateMetadata(commonDir, (all) => {
    const isTaken = Object.entries(all).some(
      ([id, { index }]) => id !== worktreeId && index === metadata.index,
    );
    all[worktreeId] = { ...metadata, index: isTaken ? undefined : metadata.index };
  });
  if (port === undefined) return;
  await updatePorts((ports) => {
    if (!Object.values(ports).includes(port)) ports[adminDirOf(commonDir, worktreeId)] = port;
  }).catch(debug);
}
