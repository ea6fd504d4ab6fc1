import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { explainError, isCancelled, LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { warn } from '../../base/warnings.ts';
import { branchesWithin } from '../../git/ancestry.ts';
import {
  entryPath,
  readIndexState,
  refreshIndex,
  requireExactPath,
  requireUnlockedIndex,
} from '../../git/index-entries.ts';
import { type InteractiveGit, withInteractiveGit } from '../../git/interactive.ts';
import { MergeConflict } from '../../git/predict.ts';
import { readReflog } from '../../git/reflog.ts';
import { readHead, readRef } from '../../git/refs.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { GitStep } from '../../storage/journal-format.ts';
import { linkOrCopy, NewerWork } from '../../system/guarded-move.ts';
import type { Ui } from '../ui.ts';
import { checkWayIsClear } from '../worktrees/way-is-clear.ts';
import { fingerprintsOf, sideFolder } from './files-step.ts';
import { type GitOutcome, resolveGitStep } from './git-outcome.ts';
import type { OpenEntry } from './open-entry.ts';

export interface GitPlan {
  /** Starts the reflog's messages: `rebase`, `merge feat`. */
  action: string;
  /** Starts the message about a conflict: `Pulling origin/feat`. */
  what: string;
  /** The trees that git is predicted to write, and the commits that it brings in or goes onto. */
  trees: string[];
  targets?: string[];
  switchesTo?: string;
  /** For a rebase: its upstream commit. `rebase.updateRefs` may move the branches that point at later commits. */
  rebasesSince?: string;
  /** Leaves a conflict in the worktree for a person to settle, instead of failing. */
  mayPause?: boolean;
  run(git: InteractiveGit): Promise<unknown>;
}

export interface GitDone {
  head: string;
  /** Set when it has stopped on a conflict. Nothing is then in the journal for it. */
  paused?: GitStep;
}

/** No editor can be shown, so whatever git proposes is taken as it is. */
const NO_EDITOR = { GIT_EDITOR: 'true', GIT_SEQUENCE_EDITOR: 'true', GIT_MERGE_AUTOEDIT: 'no' };

let started = 0;

/**
 * Lets git's own command change a worktree's history and files, with the user's config and hooks. The files that
 * it may write are kept first, and what it did goes into the journal afterwards, whether or not it succeeded.
 */
export function letGitWrite(journal: OpenEntry, worktree: Worktree, plan: GitPlan, ui: Ui): Promise<GitDone> {
  const floor = journal.entry.steps.length;
  // Git's output is not shown: its advice is about a state that is then rolled back.
  const quietUi = { signal: ui.signal, terminal: ui.terminal };
  const attempt = async (git: InteractiveGit): Promise<GitDone> => {
    const step = await prepare(journal, worktree, plan);
    // A switch is found again by the words that git puts in the reflog, for `git switch -`.
    const env = { ...NO_EDITOR, ...(!plan.switchesTo && { GIT_REFLOG_ACTION: step.reflogAction }) };
    const failure = await plan
      .run((args, extra) => git(['-c', 'core.logAllRefUpdates=true', ...args], { ...env, ...extra }))
      .then(() => undefined, explainError);
    const outcome = await resolveGitStep(
      journal,
      step,
      failure ? (plan.mayPause && reportsConflict(failure) ? 'may pause' : 'failed') : 'succeeded',
    );
    nameOtherVersions(journal, worktree, outcome, failure);
    return conclude(plan, step, worktree, outcome, failure, ui);
  };
  return withInteractiveGit(worktree.path, quietUi, attempt, () => journal.takeBackTo(floor));
}

async function prepare(journal: OpenEntry, worktree: Worktree, plan: GitPlan): Promise<GitStep> {
  const { trees, targets = [], switchesTo, rebasesSince } = plan;
  const [top] = await readReflog(worktree, 'HEAD', 1);
  const [head, commit] = await Promise.all([readHead(worktree), readRef(worktree, 'HEAD')]);
  const isAsSeen =
    commit === worktree.head && (worktree.branch === null || head.endsWith(`/${worktree.branch}`));
  if (!commit || !isAsSeen) throw new NewerWork(`${worktree.label} has just been given a new commit`);
  await requireUnlockedIndex(worktree);
  const { paths, uncommitted } = await checkWayIsClear(worktree, commit, trees);
  const index = await readIndexState(worktree, paths.map(requireExactPath));
  const submodules: [string, string][] = [];
  for (const inner of index.entries.filter((entry) => entry.startsWith('160000')).map(entryPath)) {
    const path = join(worktree.path, inner);
    if (existsSync(join(path, '.git'))) submodules.push([inner, await readHead({ path })]);
  }
  await journal.pin([commit]);
  const step: GitStep = {
    type: 'git',
    worktreeId: worktree.id,
    place: journal.newPlace(),
    reflogAction: `${plan.action} by lwt ${journal.entry.id}.${process.pid}.${started++}`,
    reflogTop: top?.commit,
    head,
    commit,
    switchesTo,
    expected: [...new Set([...trees.toReversed(), ...targets])],
    paths,
    uncommitted,
    branches: rebasesSince
      ? (await branchesWithin(worktree, rebasesSince, commit)).filter(([ref]) => ref !== head)
      : [],
    submodules,
    before: { index, fingerprints: [...fingerprintsOf(worktree.path, paths).values()] },
  };
  journal.record(step);
  const kept = sideFolder(journal.repository, step, 'before');
  try {
    // Git replaces a file by making a new one, so a link keeps the old one, and any save that was made to it.
    for (const [position, path] of paths.entries())
      if (step.before.fingerprints[position]) linkOrCopy(join(worktree.path, path), join(kept, path));
    // A new link changes a file's recorded time.
    if (paths.length > 0) await refreshIndex(worktree);
  } catch (error) {
    await resolveGitStep(journal, step, 'failed');
    throw error;
  }
  return step;
}

function reportsConflict({ details }: LwtError): boolean {
  return /^CONFLICT \(/m.test(details ?? '');
}

function nameOtherVersions(
  journal: OpenEntry,
  { label }: Worktree,
  { keptAside, displaced, left, conflictsKeptIn }: GitOutcome,
  failure: LwtError | undefined,
): void {
  // The message about a conflict says where git's attempt is.
  const moved =
    failure && reportsConflict(failure) ? [] : displaced.map((path) => join(conflictsKeptIn, path));
  for (const path of [...keptAside, ...moved]) {
    journal.keep(path);
    warn(`A version that was saved meanwhile is kept as ${path}`);
  }
  if (left.length > 0)
    warn(`A hook or another program has changed ${firstFew(left)} in ${label}; that is left as it is.`);
}

function conclude(
  { what, switchesTo }: GitPlan,
  step: GitStep,
  { label }: Worktree,
  { head, hasFinished, isPaused, isMixed, conflicts, overwritten, conflictsKeptIn }: GitOutcome,
  failure: LwtError | undefined,
  ui: Ui,
): GitDone {
  if (isPaused) return { head, paused: step };
  if (overwritten.length > 0)
    throw new NewerWork(`${firstFew(overwritten)} in ${label} has just been changed`);
  if (!failure) return { head };
  if (isMixed)
    throw new LwtError('failed', `${failure.message}, after ${label} was given a commit`, {
      hint: 'It is left as git left it.',
      details: failure.details,
    });
  // Git passes on the exit code of a hook that it runs when all is done.
  if (switchesTo && hasFinished && !isCancelled(failure)) {
    ui.notice(
      `The post-checkout hook failed in ${label}: ${failure.message.replace(/^git switch failed: /, '')}`,
    );
    return { head };
  }
  if (conflicts.length > 0 || reportsConflict(failure))
    throw new MergeConflict(
      what,
      conflicts,
      `Nothing was changed. Git's attempt is kept in ${conflictsKeptIn}`,
    );
  if (!/would be overwritten by|You have unstaged changes|not uptodate/.test(failure.details ?? ''))
    throw failure;
  const named = [...(failure.details ?? '').matchAll(/^\t(.+)$/gm)].map(([, path = '']) => path);
  throw new NewerWork(`${named.length > 0 ? `${firstFew(named)} in ${label}` : label} has just been changed`);
}
