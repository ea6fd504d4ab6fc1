import { advice } from '../../base/advice.ts';
import { debug } from '../../base/debug-log.ts';
import { LwtError } from '../../base/errors.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { treeOf } from '../../git/merge-in-memory.ts';
import { readRef } from '../../git/refs.ts';
import { readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Hooks } from '../commands/hooks.ts';
import { approveHooks } from '../commands/hooks.ts';
import { isRepositoryFileTrusted } from '../commands/trust.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { reread, sameWorktree, transact } from '../journal/transaction.ts';
import { absorbOrder } from '../radar/absorb-order.ts';
import { scanWorkspace } from '../radar/scan-workspace.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from '../stack/base-of.ts';
import { leftBehindNote } from '../stack/inheritance.ts';
import { withAncestors } from '../stack/members.ts';
import type { Ui } from '../ui.ts';
import { requireAtRest } from '../worktrees/way-is-clear.ts';
import type { MergeMethod } from './absorb-one.ts';
import { landOne, planAbsorb } from './absorb-one.ts';
import { requireRemovable } from './obstacle.ts';
import {
  approveRemovalHooks,
  removeWorktrees,
  requireAllRemovable,
  type TerminateOptions,
} from './remove.ts';
import { tryTogether } from './trial.ts';

export interface AbsorbOptions extends TerminateOptions {
  method?: MergeMethod;
  keepsWorktree?: boolean;
  /** Combine and test them, and change nothing. */
  isDryRun?: boolean;
}

export interface Absorbed {
  into: string;
  method: MergeMethod;
  head: string;
  /** In the order in which they went in. */
  worktrees: Worktree[];
  isTested: boolean;
}

/** The branch that the worktrees would be absorbed into. Refuses any that cannot be. */
export async function absorbTarget(
  workspace: Workspace,
  worktrees: readonly Worktree[],
  keepsWorktree = false,
): Promise<string> {
  const targets = new Set<string>();
  for (const worktree of worktrees) targets.add(await targetOfOne(workspace, worktree, keepsWorktree));
  // A child goes where its parent does, if that is among them.
  const [into = '', ...others] = [...targets].filter(
    (name) => !worktrees.some(({ branch }) => branch === name),
  );
  if (others.length === 0) return into;
  throw new LwtError('refused', `They belong on different branches: ${[into, ...others].join(', ')}`, {
    hint: 'Absorb those of one branch at a time.',
  });
}

/**
 * Brings the worktrees' commits into their target branch and removes them, as one operation. A conflict changes
 * nothing, and neither does a failure of `pre_absorb_commands` on the combined result.
 */
export async function absorb(
  stale: Workspace,
  chosen: readonly Worktree[],
  options: AbsorbOptions,
  ui: Ui,
): Promise<Absorbed> {
  const into = await absorbTarget(stale, chosen, options.keepsWorktree);
  const method = options.method ?? stale.config.settings.merge_method;
  const worktrees = await inLandingOrder(stale, chosen);
  const names = worktrees.map(({ label }) => label).join(', ');
  ui.progress(`Bringing ${names} into ${into}`);
  // Predicted before any hook runs, so that a conflict leaves no trace at all.
  const first = await planAbsorb(stale, worktrees[0] as Worktree, into, method);
  const gate = await approveGate(stale, options, ui);
  if (gate.length > 0 && !options.keepsWorktree) await requireAllRemovable(stale, worktrees, ui);
  const approvedHooks =
    options.keepsWorktree || options.isDryRun || gate.length === 0
      ? undefined
      : await approveRemovalHooks(stale, options, ui);
  const isTried = gate.length > 0 || worktrees.length > 1 || options.isDryRun;
  const tree = isTried
    ? await tryTogether(stale, { into, target: first.target, method, gate }, worktrees, ui)
    : undefined;
  const result = { into, method, head: first.target, worktrees, isTested: gate.length > 0 };
  const whatMoved = async (workspace: Workspace): Promise<string | undefined> =>
    (await readRef(workspace.repository, branchRef(into))) === first.target
      ? worktrees.find((seen) => sameWorktree(workspace, seen).head !== seen.head)?.label
      : into;
  const requireAsTested = (moved: string | undefined): void => {
    if (moved && result.isTested)
      throw new LwtError('refused', `${moved} has moved since the tests began`, {
        hint: 'Nothing was changed. Absorb again, to test what is there now.',
      });
  };
  if (result.isTested) requireAsTested(await whatMoved(await reread(stale)));
  if (options.isDryRun) return result;

  const land = async (journal: OpenEntry, before: Workspace): Promise<Worktree[]> => {
    const moved = await whatMoved(before);
    requireAsTested(moved);
    const all: Worktree[] = [];
    for (const seen of worktrees) {
      const workspace = all.length > 0 ? await reread(before) : before;
      const worktree = sameWorktree(workspace, seen);
      const plan = all.length > 0 || moved ? await planAbsorb(workspace, worktree, into, method) : first;
      if (plan.inherited?.leftBehind.length) ui.notice(leftBehindNote(plan.name, into, plan.inherited));
      const { landed, head } = await landOne(journal, workspace, worktree, plan, ui);
      result.head = head;
      all.push(landed);
    }
    if (result.isTested && (await treeOf(before.repository, result.head)) !== tree)
      throw new LwtError('refused', `${into} would not get the files that were tested`, {
        hint: 'Nothing was changed. Sync the branches, then absorb again.',
      });
    return all;
  };
  if (options.keepsWorktree) await transact(stale, 'absorb', `absorb ${names}`, land);
  else
    await removeWorktrees(
      stale,
      worktrees,
      { ...options, approvedHooks, kind: 'absorb', branch: 'delete', isIntegrated: true, first: land },
      ui,
    );
  return result;
}

/** Tests that may not run must not count as passed, unless a person has said so. */
async function approveGate(workspace: Workspace, options: AbsorbOptions, ui: Ui): Promise<Hooks> {
  const { repositoryFile, settings } = workspace.config;
  const isDecided = options.skipsHooks || options.trusts || ui.terminal || settings.trust_mode === 'never';
  if (
    repositoryFile?.commands.pre_absorb_commands?.length &&
    !isDecided &&
    !isRepositoryFileTrusted(workspace)
  )
    throw new LwtError(
      'refused',
      "The repository's pre_absorb_commands cannot run, as its .wt is not trusted",
      { hint: advice('trust') },
    );
  return approveHooks(workspace, 'pre_absorb_commands', options, ui);
}

/** The radar's order, and otherwise the given one. Parents come before their children. */
async function inLandingOrder(workspace: Workspace, chosen: readonly Worktree[]): Promise<Worktree[]> {
  if (chosen.length === 1) return [...chosen];
  const scan = await scanWorkspace({ ...workspace, worktrees: [...chosen] }).catch(debug);
  const advised = (scan ? absorbOrder(scan, () => undefined) : []).flatMap(({ candidate }) =>
    chosen.filter(({ id }) => id === candidate.id),
  );
  return withAncestors(workspace, [...advised, ...chosen], chosen);
}

async function targetOfOne(
  workspace: Workspace,
  worktree: Worktree,
  keepsWorktree: boolean,
): Promise<string> {
  const base = findDefaultBranch(workspace.repository, await readBranches(workspace.repository));
  requireRemovable(workspace, keepsWorktree ? { ...worktree, lockReason: null } : worktree);
  requireAtRest(worktree);
  const target = await baseOf(workspace, worktree);
  if (!target?.ref.startsWith('refs/heads/'))
    throw new LwtError('not_found', 'There is no local default branch to absorb into', {
      hint: 'Check it out once first.',
    });
  if (worktree.branch === base?.name)
    throw new LwtError('refused', `${worktree.label} has the default branch itself`, {
      hint: 'Choose another worktree.',
    });
  if ((await readStatus(worktree.path)).files.length > 0) {
    throw new LwtError('refused', `${worktree.label} has uncommitted changes`, {
      hint: 'Commit or discard them first.',
    });
  }
  return target.name;
}
