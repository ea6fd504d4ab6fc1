import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { operationTarget } from '../../git/admin-folders.ts';
import { shortRefName } from '../../git/branches.ts';
import { readReflog } from '../../git/reflog.ts';
import { readHead, readRef } from '../../git/refs.ts';
import { forgetOperation } from '../../git/staging.ts';
import { readStatus } from '../../git/status.ts';
import { isTemporaryWorktree } from '../../git/temporary-worktree.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import type { GitStep, Step, StepOf } from '../../storage/journal-format.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { sideFolder } from './files-step.ts';
import { dropUnneededCopies, filesWrittenByGit } from './git-written-files.ts';
import { foresee, type StepContext, type StepKind } from './step-context.ts';

/** How the git command ended. One that `may pause` has failed because of a conflict. */
export type Ending = 'succeeded' | 'failed' | 'may pause' | 'interrupted';

export interface GitOutcome {
  /** The commit that git left the worktree on. */
  head: string;
  /** For a switch: it is on the new branch. */
  hasFinished: boolean;
  isPaused: boolean;
  /** Somebody else committed there before git had finished, so none of it can be taken back. */
  isMixed: boolean;
  conflicts: string[];
  conflictsKeptIn: string;
  /** Files that somebody saved after git had checked them. Rolling back puts those versions back. */
  overwritten: string[];
  /** Where such versions are that cannot be put back. */
  keptAside: string[];
  /** Files that were changed while git was failing. Rolling back moves those that were staged, and leaves the rest. */
  displaced: string[];
  left: string[];
}

/** Reads what git has done, and puts ordinary steps for that in the place of the git step. */
export async function resolveGitStep(
  context: StepContext,
  step: GitStep,
  ending: Ending,
): Promise<GitOutcome> {
  const { repository, entry } = context;
  const worktree = (await listWorktrees(repository, { includesTemporary: true })).find(
    ({ id }) => id === step.worktreeId,
  );
  if (!worktree || worktree.isMissing) throw new NewerWork(`the worktree ${step.worktreeId} is gone`);
  const current = await readHead(worktree);
  const hasFinished = current === step.switchesTo;
  const { head, isMixed } = hasFinished
    ? { head: step.expected[0] ?? step.commit, isMixed: false }
    : await followReflog(worktree, step, current);
  const isStopped = ending !== 'succeeded' && (await hasGitStopped(worktree, step, head));
  const { files } = isStopped ? await readStatus(worktree.path) : { files: [] };
  const conflicts = files.filter(({ isConflicted }) => isConflicted).map(({ path }) => path);
  // With rerere, git may have settled and staged a conflict, and still stops for a person to look.
  const isPaused = ending === 'may pause' && isStopped;
  const outcome = {
    head,
    hasFinished,
    isPaused,
    isMixed,
    conflicts,
    conflictsKeptIn: sideFolder(repository, step, 'after'),
  };
  const replace = (steps: Step[]): void => {
    entry.steps.splice(entry.steps.indexOf(step), 1, ...steps);
    context.save();
  };
  await context.pin([head]);
  if (isPaused || isMixed) {
    if (isMixed)
      entry.notReversible.push(`${worktree.label} was given a commit meanwhile, and keeps all that it has`);
    replace([]);
    return {
      ...outcome,
      head: worktree.head ?? head,
      overwritten: [],
      displaced: [],
      left: [],
      keptAside: dropUnneededCopies(repository, worktree, step),
    };
  }
  const isTemporary = isTemporaryWorktree(repository, worktree);
  const written = await filesWrittenByGit(
    repository,
    worktree,
    step,
    head,
    isStopped && (ending === 'interrupted' ? 'earlier' : 'now'),
  );
  const hasFiles = !isTemporary && written.step.paths.length > 0;
  replace([
    ...(hasFiles ? [written.step] : []),
    ...(await movedSubmodules(worktree, step)),
    ...(await movedBranches(context, step.branches)),
    ...(await movedHead(context, worktree, step, head, current, isStopped)),
    ...(isStopped && !isTemporary ? [{ type: 'stopped' as const, worktreeId: worktree.id }] : []),
  ]);
  const keptAside = dropUnneededCopies(repository, worktree, step, hasFiles ? written.step.files : []);
  const { overwritten, displaced, left } = written;
  return {
    ...outcome,
    overwritten,
    keptAside,
    displaced: hasFiles ? displaced : [],
    left: hasFiles ? left : [],
  };
}

/** With `rebase.updateRefs`, git takes along the branches that point into what it rebases. */
export async function movedBranches(context: StepContext, branches: GitStep['branches']): Promise<Step[]> {
  const steps: Step[] = [];
  for (const [ref, from] of branches) {
    const [last] = await readReflog(context.repository, ref, 1);
    if (last?.message !== 'rewritten during rebase' || last.commit === from) continue;
    await context.pin([from, last.commit]);
    steps.push({ type: 'ref', ref, from, to: last.commit, holder: null });
  }
  return steps;
}

export const stoppedStep: StepKind<StepOf<'stopped'>> = {
  undo: {
    async obstacle({ worktreeId }, outlook) {
      foresee(outlook, worktreeId, { operation: null, heldBranch: null });
      return undefined;
    },
    async run({ worktreeId }, { repository }) {
      const worktree = (await listWorktrees(repository)).find(({ id }) => id === worktreeId);
      if (worktree && !worktree.isMissing) await forgetOperation(worktree);
    },
  },
  redo: { obstacle: async () => 'git had not finished it', run: async () => undefined },
};

/** The last commit that this git put HEAD on, and whether somebody else's commit came before or in between. */
async function followReflog(
  worktree: Worktree,
  step: GitStep,
  current: string,
): Promise<{ head: string; isMixed: boolean }> {
  const unmoved = { head: step.commit, isMixed: false };
  if (current === step.head && worktree.head === step.commit) return unmoved;
  const log = await readReflog(worktree, 'HEAD');
  const isOurs = ({ message }: { message: string }): boolean =>
    message.startsWith(step.reflogAction) && /^[ :]/.test(message.slice(step.reflogAction.length));
  const [newest, oldest] = [log.findIndex(isOurs), log.findLastIndex(isOurs)];
  const last = log[newest];
  if (!last) return unmoved;
  const cameFirst = log[oldest + 1]?.commit === step.reflogTop;
  return { head: last.commit, isMixed: !cameFirst || !log.slice(newest, oldest).every(isOurs) };
}

/** Whether the rebase, merge, cherry-pick or squash that is in progress there is this one. */
async function hasGitStopped(worktree: Worktree, step: GitStep, head: string): Promise<boolean> {
  if (!worktree.operation)
    return (
      step.reflogAction.startsWith('squash') &&
      worktree.head === head &&
      existsSync(join(worktree.adminDir, 'SQUASH_MSG'))
    );
  const target =
    operationTarget(worktree.adminDir) ??
    (await readRef(worktree, worktree.operation === 'reverting' ? 'REVERT_HEAD' : 'CHERRY_PICK_HEAD'));
  return step.expected.includes(target ?? '');
}

async function movedHead(
  { repository }: StepContext,
  worktree: Worktree,
  { head: from, commit, switchesTo, worktreeId }: GitStep,
  reached: string,
  current: string,
  isStopped: boolean,
): Promise<Step[]> {
  const headStep = (to: string): Step => ({
    type: 'head',
    worktreeId,
    from,
    to,
    fromCommit: commit,
    toCommit: reached,
  });
  if (switchesTo) return current === switchesTo ? [headStep(switchesTo)] : [];
  if (from === commit) return reached === commit ? [] : [headStep(reached)];
  const isTemporary = isTemporaryWorktree(repository, worktree);
  const isDetached = isStopped && shortRefName(from) === worktree.heldBranch && current !== from;
  const hasMoved = reached !== commit && (!isDetached || (await readRef(repository, from)) !== commit);
  const holder = isTemporary || isDetached ? null : worktreeId;
  return [
    ...(isDetached && !isTemporary ? [headStep(reached)] : []),
    ...(hasMoved ? [{ type: 'ref' as const, ref: from, from: commit, to: reached, holder }] : []),
  ];
}

async function movedSubmodules(worktree: Worktree, { submodules, worktreeId }: GitStep): Promise<Step[]> {
  const steps: Step[] = [];
  for (const [inner, from] of submodules) {
    const path = join(worktree.path, inner);
    const to = existsSync(join(path, '.git')) ? await readHead({ path }) : from;
    if (to !== from) steps.push({ type: 'submodule', worktreeId, path: inner, from, to });
  }
  return steps;
}
