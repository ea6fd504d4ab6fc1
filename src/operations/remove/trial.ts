import { advice } from '../../base/advice.ts';
import { explainError, isCancelled, LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { addWorktree } from '../../git/add-worktree.ts';
import { treeOf } from '../../git/merge-in-memory.ts';
import { MergeConflict } from '../../git/predict.ts';
import { readRef } from '../../git/refs.ts';
import { combineInTrial, removeTrialWorktrees, trialPath } from '../../git/trial-worktree.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { listWorktrees } from '../../git/worktrees.ts';
import { destroyTree } from '../../system/files.ts';
import type { Hooks } from '../commands/hooks.ts';
import { runHooks } from '../commands/hooks.ts';
import { shareInto } from '../create/set-up.ts';
import type { Workspace } from '../repository/workspace.ts';
import { withAncestors } from '../stack/members.ts';
import type { Ui } from '../ui.ts';
import { folderToAddFrom } from '../worktrees/checkouts.ts';
import type { MergeMethod } from './absorb-one.ts';
import { replayOf } from './absorb-one.ts';
import { smallestFailing } from './smallest-failing.ts';

export interface Trial {
  into: string;
  /** The commit that `into` is at. */
  target: string;
  method: MergeMethod;
  gate: Hooks;
}

export class FailingSet extends LwtError {
  /** Empty when the target fails by itself. */
  readonly worktrees: readonly Worktree[];

  constructor(into: string, worktrees: readonly Worktree[], failure: LwtError, isProven: boolean) {
    const names = worktrees.map(({ label }) => label);
    const what =
      names.length > 1
        ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)} fail together, and pass without any one of them`
        : names.length > 0
          ? `${names[0]} fails on ${into}`
          : `${into} fails by itself`;
    super('failed', `${what}: ${failure.message}`, {
      hint: `Nothing was changed.${isProven ? '' : ' Not every smaller set was tried.'}`,
      details: failure.details,
    });
    this.worktrees = worktrees;
  }
}

/** Combines the worktrees' commits in a temporary worktree, and runs the gate there. Resolves with the tree that passed. */
export async function tryTogether(
  workspace: Workspace,
  trial: Trial,
  worktrees: readonly Worktree[],
  ui: Ui,
): Promise<string> {
  const whole = await tryOnce(workspace, trial, worktrees, ui);
  if (!whole.failure) return whole.tree;
  const failures = new Map<string, LwtError | undefined>([[keyOf(worktrees), whole.failure]]);
  const quiet = { ...ui, output: () => undefined, notice: () => undefined, progress: () => undefined };
  const fails = async (some: readonly Worktree[]): Promise<boolean> => {
    // A child cannot be had without its parent.
    if (withAncestors(workspace, some, worktrees).length > some.length) return false;
    if (!failures.has(keyOf(some))) {
      ui.progress(`Testing ${some.map(({ label }) => label).join(', ') || `${trial.into} by itself`}`);
      const outcome = await tryOnce(workspace, trial, some, quiet).catch((error: unknown) =>
        error instanceof MergeConflict ? undefined : Promise.reject(error),
      );
      failures.set(keyOf(some), outcome?.failure);
    }
    return failures.get(keyOf(some)) !== undefined;
  };
  const { smallest, isProven } = await smallestFailing(worktrees, fails);
  throw new FailingSet(trial.into, smallest, failures.get(keyOf(smallest)) ?? whole.failure, isProven);
}

/** Each time in a new worktree, so that nothing which one run has built can sway the next. */
async function tryOnce(
  workspace: Workspace,
  { into, target, method, gate }: Trial,
  worktrees: readonly Worktree[],
  ui: Ui,
): Promise<{ tree: string; failure?: LwtError }> {
  const { repository } = workspace;
  const path = trialPath();
  const remove = (): void => removeTrialWorktrees(repository.commonDir);
  remove();
  destroyTree(path);
  process.on('exit', remove);
  try {
    await addWorktree(
      {
        commonDir: repository.commonDir,
        cwd: folderToAddFrom(workspace),
        path,
        start: target,
        isDetached: true,
        skipsHook: true,
      },
      { signal: ui.signal },
    );
    for (const [place, worktree] of worktrees.entries()) {
      const [head, onto] = [worktree.head ?? '', (await readRef({ path }, 'HEAD')) ?? target];
      const { since } = await replayOf(workspace, worktree, onto, method);
      const conflicts = await combineInTrial({ path }, { head, since, method }, ui.signal);
      const after =
        place > 0 ? `, after ${firstFew(worktrees.slice(0, place).map(({ label }) => label))},` : '';
      if (conflicts)
        throw new MergeConflict(
          `Absorbing ${worktree.label} into ${into}${after}`,
          conflicts,
          `Nothing was changed. ${place > 0 ? 'Absorb the others, then sync it.' : advice('sync-first', worktree.label)}`,
        );
    }
    const tree = await treeOf({ path }, 'HEAD');
    const made = (await listWorktrees(repository, { includesTemporary: true })).find(
      (each) => each.path === path,
    );
    if (!made) throw new LwtError('failed', `git made no worktree at ${path}`);
    // Through a link, an install would empty the main worktree's own folder.
    if (gate.length > 0) await shareInto(workspace, made, ui, true);
    const failure = await runHooks(workspace, made, gate, ui, { kind: 'pre_absorb_commands' }).then(
      () => undefined,
      (error: unknown) => (isCancelled(error) ? Promise.reject(error) : explainError(error)),
    );
    return { tree, failure };
  } finally {
    process.off('exit', remove);
    remove();
  }
}

function keyOf(worktrees: readonly Worktree[]): string {
  return worktrees.map(({ id }) => id).join('/');
}
