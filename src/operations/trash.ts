import { existsSync, readdirSync, renameSync } from 'node:fs';
import { LwtError } from '../base/errors.ts';
import { branchRef } from '../git/branches.ts';
import { adminDirOf } from '../git/links.ts';
import { deleteRefsUnder, writeHead } from '../git/refs.ts';
import { deleteEntry, readEntry, readJournal, saveEntry } from '../storage/journal.ts';
import type { JournalEntry, Step, TrashStep } from '../storage/journal-format.ts';
import { repositoryDataPath } from '../storage/repository-folder.ts';
import { destroyTree } from '../system/files.ts';
import { OpenEntry, pinPrefix } from './journal/open-entry.ts';
import { exclusively } from './journal/transaction.ts';
import { isInTrash, tidyNearbyTrash } from './journal/trash-step.ts';
import type { Workspace } from './workspace.ts';

export interface TrashItem {
  id: string;
  entry: JournalEntry;
  step: TrashStep;
}

const DOOMED = '.deleting';

/** Newest first. */
export function listTrash({ repository: { commonDir } }: Workspace): TrashItem[] {
  return readJournal(commonDir).flatMap((entry) =>
    trashSteps(entry).flatMap((step, index) =>
      isInTrash(commonDir, step) ? { id: `${entry.id}-${index + 1}`, entry, step } : [],
    ),
  );
}

/** Brings back one worktree with its branch, whatever has happened since. `wanted` is an id, name, branch or path. */
export function restoreFromTrash(workspace: Workspace, wanted: string | undefined): Promise<TrashStep> {
  return exclusively(workspace.repository, async () => {
    const items = listTrash(workspace);
    const item = items.find(
      ({ id, step }) => wanted === undefined || [id, step.name, step.branch, step.path].includes(wanted),
    );
    if (!item) {
      const hint =
        items.length > 0 ? `It holds: ${items.map(({ step }) => step.name).join(', ')}.` : 'It is empty.';
      throw new LwtError('not_found', `The trash has no ${wanted ?? 'worktree'}`, { hint });
    }
    const { entry, step } = item;
    const own = entry.steps.filter((other) => isAboutDeletedBranch(other, step.branch));
    const journal = new OpenEntry(workspace.repository, entry);
    // Its files matter more than its branch: when that has gone another way, it comes back detached.
    const detaches = (await journal.obstacle([step, ...own])) !== undefined;
    const obstacle = detaches ? await journal.obstacle([{ ...step, branch: null }]) : undefined;
    if (obstacle)
      throw new LwtError('refused', `Cannot restore ${step.name}: ${obstacle}`, {
        hint: 'Move or rename that first; nothing was changed.',
      });
    if (detaches) step.branch = null;
    await journal.takeBack(detaches ? [step] : [step, ...own]);
    if (detaches && step.head)
      await writeHead({ commonDir: adminDirOf(workspace.repository.commonDir, step.worktreeId) }, step.head);
    return step;
  });
}

/** Deletes for good what these entries kept. With `forgets`, they also leave the journal. */
export async function purge(
  { repository }: Workspace,
  ids: readonly string[],
  forgets = false,
): Promise<void> {
  const { commonDir } = repository;
  const nearby = await exclusively(repository, async () => {
    const entries = ids
      .flatMap((id) => readEntry(commonDir, id) ?? [])
      .filter(({ state }) => state !== 'paused');
    const steps = entries.flatMap(trashSteps);
    for (const entry of entries) saveEntry(commonDir, { ...entry, isPurged: true });
    // Renamed under the lock and deleted outside it, so that nobody waits for a large folder.
    for (const path of [
      ...entries.map(({ id }) => repositoryDataPath(commonDir, 'trash', id)),
      ...steps.map(({ nearbyPlace }) => nearbyPlace),
    ]) {
      if (existsSync(path)) renameSync(path, path + DOOMED);
    }
    await deleteRefsUnder(
      repository,
      entries.map(({ id }) => pinPrefix(id)),
    );
    return { entries, steps };
  });
  const trash = repositoryDataPath(commonDir, 'trash');
  for (const name of existsSync(trash) ? readdirSync(trash) : [])
    if (name.endsWith(DOOMED)) destroyTree(`${trash}/${name}`);
  for (const step of nearby.steps) {
    destroyTree(step.nearbyPlace + DOOMED);
    tidyNearbyTrash(step);
  }
  if (forgets) for (const { id } of nearby.entries) deleteEntry(commonDir, id);
}

/** The entries that have files in the trash. */
export function entriesWithFiles({ repository: { commonDir } }: Workspace): string[] {
  return readJournal(commonDir)
    .map(({ id }) => id)
    .filter((id) => existsSync(repositoryDataPath(commonDir, 'trash', id)));
}

function trashSteps({ steps, leftovers }: JournalEntry): TrashStep[] {
  return [...steps.filter((step) => step.type === 'trash'), ...leftovers];
}

function isAboutDeletedBranch(step: Step, branch: string | null): boolean {
  if (branch === null) return false;
  if (step.type === 'config')
    return step.to.length === 0 && step.key.replace(/\.[^.]+$/, '') === `branch.${branch}`;
  return step.type === 'ref' && step.to === null && step.ref === branchRef(branch);
}
