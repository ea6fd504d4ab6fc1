import { advice } from '../../base/advice.ts';
import { explainError, LwtError } from '../../base/errors.ts';
import { operationTarget } from '../../git/admin-folders.ts';
import { commitsWithoutCounterpart, isAncestor } from '../../git/ancestry.ts';
import { branchRef } from '../../git/branches.ts';
import { indexStateOf } from '../../git/index-entries.ts';
import { MergeConflict, predictRebase } from '../../git/predict.ts';
import { steerOperation } from '../../git/staging.ts';
import { readStatus } from '../../git/status.ts';
import { holderOf, type Worktree } from '../../git/worktrees.ts';
import { pausedEntry } from '../../storage/journal.ts';
import type { JournalEntry, PendingSync, Step } from '../../storage/journal-format.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { abortKeepingFiles, unsettledFiles } from '../changes/continue-or-abort.ts';
import { movedBranches } from '../journal/git-outcome.ts';
import { filesWrittenByGit } from '../journal/git-written-files.ts';
import { OpenEntry } from '../journal/open-entry.ts';
import { carryOut, exclusively, reread } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { takeWhole } from '../undo/undo.ts';
import { checkNothingIgnoredIsInTheWay } from '../worktrees/way-is-clear.ts';
import type { SyncResult } from './plan-restack.ts';
import { recordParent, restackAll } from './restack.ts';
import { parentOf, stackOf } from './stack.ts';

/** The sync has stopped for a person. The interface selects the worktree in which it has. */
export class SyncPaused extends MergeConflict {}

interface Pause {
  journal: OpenEntry;
  workspace: Workspace;
  pending: PendingSync;
  worktree: Worktree | undefined;
}

export function pausedSync({ repository }: Pick<Workspace, 'repository'>): JournalEntry | undefined {
  return pausedEntry(repository.commonDir);
}

/** Fails with the conflict, if the sync that has just run is waiting on one. */
export async function requireNotPaused(stale: Workspace): Promise<void> {
  const branch = pausedSync(stale)?.pending?.branch;
  const worktree = branch && holderOf((await reread(stale)).worktrees, branch);
  if (!worktree) return;
  const { files } = await readStatus(worktree.path);
  const conflicts = files.filter(({ isConflicted }) => isConflicted).map(({ path }) => path);
  throw new SyncPaused(`Syncing ${branch} in ${worktree.path}`, conflicts, advice('settle-sync'));
}

/** Lets git finish the waiting branch, and then goes on with the rest. */
export async function continueSync(stale: Workspace, ui: Ui): Promise<SyncResult[]> {
  const results = await withPause(stale, async (pause) => {
    const { journal, pending } = pause;
    const { branch, from, onto, merges } = pending;
    const { workspace, worktree, to } = await letGitFinish(pause, ui);
    const { gitConfig } = workspace.repository;
    // Branches may have been renamed or absorbed meanwhile.
    const parent = parentOf(gitConfig, branch);
    const stack = stackOf(gitConfig, branch);
    const queue = [...stack.slice(stack.indexOf(branch) + 1), ...pending.queue];
    const isOnParent = to !== from && (await isAncestor(worktree, onto, to));
    const isByHand = !isOnParent || (await commitsWithoutCounterpart(worktree, to, from, onto)).length > 0;
    const steps = isByHand ? [] : await stepsForMove(journal, worktree, pending, to);
    const { entry } = journal;
    if (isByHand && to !== from)
      entry.notReversible.push(`${branch} was worked on while the sync waited, and keeps that`);
    entry.steps.push(...steps);
    Object.assign(entry, { state: 'running', keptSteps: isOnParent ? entry.steps.length : entry.keptSteps });
    journal.save();
    return carryOut(journal, async () => {
      if (isOnParent) await recordParent(journal, workspace, { branch, onto, parent });
      if (!isOnParent || (pending.parent ?? null) !== (parent ?? null))
        return restackAll(journal, workspace, [branch, ...queue], merges, ui);
      const result: SyncResult = { branch, outcome: merges ? 'merged' : 'rebased', detail: pending.baseName };
      return [result, ...(await restackAll(journal, workspace, queue, merges, ui))];
    });
  });
  await requireNotPaused(stale);
  return results;
}

/** Gives up the conflicted branch, and takes back the branches that were done before it. Says how that went. */
export function abortSync(stale: Workspace, ui: Ui): Promise<string> {
  return withPause(stale, async ({ journal, workspace, pending, worktree }) => {
    const kept =
      worktree && isOurOperation(worktree, pending) ? await abortKeepingFiles(journal, worktree, ui) : '';
    const now = holderOf((await reread(workspace)).worktrees, pending.branch);
    try {
      if (now?.head && now.head !== pending.from && (await isAncestor(now, pending.onto, now.head)))
        throw new NewerWork(`${pending.branch} was finished by hand`);
      await takeWhole(journal, 'undo');
      return `The sync was taken back.${kept}`;
    } catch (error) {
      if (!(error instanceof NewerWork)) throw error;
      journal.finish('done');
      return `The sync has ended. What it had done stays, because ${error.message}.${kept}`;
    }
  });
}

/** Git has moved the branch with nobody recording it, perhaps days later and by hand. Undo needs the steps. */
async function stepsForMove(
  journal: OpenEntry,
  worktree: Worktree,
  { branch, from, branches = [] }: PendingSync,
  to: string,
): Promise<Step[]> {
  await journal.pin([from, to]);
  const before = { index: indexStateOf([]), fingerprints: [] };
  const start = { place: journal.newPlace(), commit: from, expected: [], paths: [], before, uncommitted: [] };
  const { step } = await filesWrittenByGit(journal.repository, worktree, start, to);
  return [
    step,
    ...(await movedBranches(journal, branches)),
    { type: 'ref', ref: branchRef(branch), from, to, holder: worktree.id },
  ];
}

async function letGitFinish(
  { workspace: stale, pending, worktree: seen }: Pause,
  { signal, terminal }: Ui,
): Promise<{ workspace: Workspace; worktree: Worktree; to: string }> {
  if (!seen)
    throw new LwtError('not_found', `No worktree has ${pending.branch} any more`, {
      hint: advice('abort-sync'),
    });
  const { operation, label, path } = seen;
  if (operation && !isOurOperation(seen, pending))
    throw new LwtError('refused', `${label} is ${operation}, which this sync did not start`, {
      hint: 'Finish or abort that first.',
    });
  const what = `Syncing ${pending.branch} in ${path}`;
  if (operation) {
    const unsettled = await unsettledFiles(seen);
    if (unsettled.files.length > 0)
      throw new SyncPaused(what, unsettled.files, unsettled.hint ?? advice('settle-sync'));
    const { trees } = pending.merges
      ? { trees: [] }
      : await predictRebase(seen, pending.from, pending.onto, pending.since);
    await checkNothingIgnoredIsInTheWay(seen, trees);
    // Without git's output, whose advice is to go on without lwt.
    await steerOperation(seen, operation, 'continue', { signal, terminal }).catch(async (error: unknown) => {
      const { message, details } = explainError(error);
      if (/^CONFLICT \(/m.test(details ?? '')) await requireNotPaused(stale);
      throw new LwtError('failed', message, { details, hint: advice('settle-sync') });
    });
  }
  const workspace = await reread(stale);
  const worktree = holderOf(workspace.worktrees, pending.branch);
  if (worktree?.head && !worktree.operation) return { workspace, worktree, to: worktree.head };
  throw new SyncPaused(what, [], advice('settle-sync'));
}

export function isOurOperation({ operation, adminDir }: Worktree, { merges, onto }: PendingSync): boolean {
  return operation === (merges ? 'merging' : 'rebasing') && operationTarget(adminDir) === onto;
}

function withPause<Result>(stale: Workspace, work: (pause: Pause) => Promise<Result>): Promise<Result> {
  return exclusively(stale.repository, async () => {
    const workspace = await reread(stale);
    const entry = pausedSync(workspace);
    if (!entry?.pending)
      throw new LwtError('not_found', 'No sync is waiting', { hint: advice('start-sync') });
    const { pending } = entry;
    const journal = new OpenEntry(workspace.repository, entry);
    return work({ journal, workspace, pending, worktree: holderOf(workspace.worktrees, pending.branch) });
  });
}

export function refuseIfPaused(workspace: Workspace): void {
  if (pausedSync(workspace))
    throw new LwtError('refused', 'An earlier sync is waiting on a conflict', {
      hint: advice('end-sync'),
    });
}
