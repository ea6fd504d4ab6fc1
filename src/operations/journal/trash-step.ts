import { existsSync, mkdirSync, renameSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { debug } from '../../base/debug-log.ts';
import { systemErrorCode } from '../../base/errors.ts';
import { shortHash } from '../../base/short-hash.ts';
import { prepareToFollow } from '../../base/whereabouts.ts';
import { idsMentionedIn, treeOfIndex } from '../../git/anchor.ts';
import { branchRef } from '../../git/branches.ts';
import { adminDirOf, relink } from '../../git/links.ts';
import { readRef, swapRef } from '../../git/refs.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import type { TrashStep } from '../../storage/journal-format.ts';
import { readMetadata, updateMetadata } from '../../storage/metadata.ts';
import { readPorts, updatePorts } from '../../storage/ports.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { entryAt } from '../../system/files.ts';
import { nameClash } from './ref-steps.ts';
import type { StepContext, StepKind } from './step-context.ts';

const NEARBY_TRASH = '.lwt-trash';

/**
 * The one way in which a worktree goes: two renames, so it takes no longer for a huge folder and
 * loses nothing. `refuge` is where a shell that stands in it is sent.
 */
export async function trashWorktree(
  context: StepContext,
  worktree: Worktree,
  refuge: string,
  record: (step: TrashStep) => void,
): Promise<void> {
  const { commonDir } = context.repository;
  const { id, name, path, adminDir, head } = worktree;
  const place = context.newPlace();
  const nearbyPlace = join(
    dirname(path),
    NEARBY_TRASH,
    `${shortHash(commonDir)}-${place.split('/').slice(1).join('-')}`,
  );
  const branch = branchOf(worktree);
  const tip =
    worktree.branch === null && branch ? await readRef(context.repository, branchRef(branch)) : head;
  await context.pin(
    [head, tip, ...idsMentionedIn(adminDir)],
    await treeOfIndex(context.repository, adminDir),
  );
  const metadata = readMetadata(commonDir)[id] ?? {};
  record({
    type: 'trash',
    worktreeId: id,
    name,
    path,
    branch,
    tip,
    head,
    place,
    nearbyPlace,
    metadata,
    port: readPorts()[adminDir],
  });
  const inTrash = repositoryDataPath(commonDir, place);
  mkdirSync(inTrash, { recursive: true });
  const follow = prepareToFollow(path);
  // A folder that has lost its .git file may be anything by now, and is not ours to move.
  if (!worktree.isMissing) moveFolder(path, inTrash, nearbyPlace);
  renameSync(adminDir, join(inTrash, 'admin'));
  if (!worktree.isMissing) follow(refuge, false);
  await updateMetadata(commonDir, (all) => delete all[id]);
}

/** Where its files are now, if it had any. */
function trashedFolder(commonDir: string, { place, nearbyPlace }: TrashStep): string | undefined {
  return [repositoryDataPath(commonDir, place, 'folder'), nearbyPlace].find((path) => existsSync(path));
}

export function isInTrash(commonDir: string, step: TrashStep): boolean {
  return existsSync(repositoryDataPath(commonDir, step.place, 'admin'));
}

export const trashStep: StepKind<TrashStep> = {
  async obstacle(step, { repository, worktrees, refs, returning }) {
    if (
      step.isRestored ||
      !(isInTrash(repository.commonDir, step) || trashedFolder(repository.commonDir, step))
    )
      return undefined;
    returning.add(step.worktreeId);
    const hasFolder = trashedFolder(repository.commonDir, step) !== undefined;
    const others = isInTrash(repository.commonDir, step) ? worktrees : [];
    if ((hasFolder && entryAt(step.path)) || others.some(({ path }) => path === step.path))
      return `something new is at ${step.path}`;
    if (step.branch === null) return undefined;
    const holder = others.find((worktree) => branchOf(worktree) === step.branch);
    if (holder) return `${step.branch} is now checked out in ${holder.label}`;
    const ref = branchRef(step.branch);
    const tip = refs.has(ref) ? refs.get(ref) : await readRef(repository, ref);
    // Its index and files would then look like changes that undo the newer commits.
    if (tip) return tip === step.tip ? undefined : `the branch ${step.branch} has moved since`;
    return nameClash(repository, step.branch);
  },

  async revert(step, context) {
    if (step.isRestored) return;
    const { repository } = context;
    const { commonDir } = repository;
    if (isInTrash(commonDir, step)) {
      if (step.branch && step.tip && !(await readRef(repository, branchRef(step.branch)))) {
        await swapRef(repository, branchRef(step.branch), null, step.tip, 'branch: Restored by lwt');
      }
      while (existsSync(adminDirOf(commonDir, step.worktreeId))) step.worktreeId += '1';
      context.save();
      mkdirSync(join(commonDir, 'worktrees'), { recursive: true });
      renameSync(repositoryDataPath(commonDir, step.place, 'admin'), adminDirOf(commonDir, step.worktreeId));
    }
    const folder = trashedFolder(commonDir, step);
    if (folder) {
      mkdirSync(dirname(step.path), { recursive: true });
      renameSync(folder, step.path);
      tidyNearbyTrash(step);
    }
    if (existsSync(join(step.path, '.git'))) await relink(step.path, adminDirOf(commonDir, step.worktreeId));
    await restoreNumbers(commonDir, step);
    step.isRestored = true;
  },
};

export function tidyNearbyTrash({ nearbyPlace }: TrashStep): void {
  try {
    rmdirSync(dirname(nearbyPlace));
  } catch {
    // It holds other worktrees, or was never needed.
  }
}

function moveFolder(path: string, inTrash: string, nearbyPlace: string): void {
  try {
    renameSync(path, join(inTrash, 'folder'));
  } catch (error) {
    if (systemErrorCode(error) !== 'EXDEV') throw error;
    mkdirSync(dirname(nearbyPlace), { recursive: true });
    renameSync(path, nearbyPlace);
  }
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
