import { setTimeout as delay } from 'node:timers/promises';
import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { type Check, type Forge, overallState, type PullRequest } from '../../forge/forge.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { noteNotReversible } from '../journal/transaction.ts';
import type { MergeMethod } from '../remove/absorb.ts';
import { requireRemovable } from '../remove/obstacle.ts';
import { approveRemovalHooks, removeWorktrees, type TerminateOptions } from '../remove/remove.ts';
import { assessRisks, readRemovalFacts, reasonToKeep } from '../remove/risks.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { requirePull } from './pull-requests.ts';

export interface MergePullOptions extends TerminateOptions {
  method?: MergeMethod;
  keepsWorktree?: boolean;
}

const POLL_MS = { first: 500, longest: 15_000 };

/** Resolves once no check is running, or one has failed. */
export async function waitForChecks(forge: Forge, pull: PullRequest, ui: Ui): Promise<Check[]> {
  for (let pause = POLL_MS.first; ; pause = Math.min(POLL_MS.longest, pause * 2)) {
    const checks = await forge.checks(pull);
    if (overallState(checks) !== 'pending') return checks;
    ui.transfer(
      `Waiting for ${checks
        .filter(({ state }) => state === 'pending')
        .map(({ name }) => name)
        .join(', ')}`,
    );
    await delay(pause, undefined, { signal: ui.signal }).catch(() => {
      throw new LwtError('cancelled', 'Cancelled');
    });
  }
}

/** Merges the commit that the worktree has, once its checks have passed, then removes the worktree. */
export async function mergePull(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  options: MergePullOptions,
  ui: Ui,
): Promise<PullRequest> {
  const pull = await requirePull(workspace, forge, worktree);
  const name = `${forge.sigil}${pull.number}`;
  if (pull.state !== 'open' && pull.state !== 'merged')
    throw new LwtError('refused', `${name} is ${pull.state === 'draft' ? 'a draft' : pull.state}`, {
      hint: `See ${pull.url}`,
    });
  if (pull.headCommit !== worktree.head) {
    throw new LwtError('refused', `${name} is at another commit than ${worktree.label}`, {
      hint: 'Push or pull first, so that what is merged is what you have seen.',
    });
  }
  if (!options.keepsWorktree) await requireReadyToGo(workspace, worktree);
  // Trust is asked for before the wait for checks, when the user is still at the keyboard.
  const approvedHooks = options.keepsWorktree
    ? undefined
    : (options.approvedHooks ?? (await approveRemovalHooks(workspace, options, ui)));
  if (pull.state === 'open') {
    const bad = (await waitForChecks(forge, pull, ui)).filter(
      ({ state }) => !['passed', 'skipped', 'pending'].includes(state),
    );
    if (bad.length > 0)
      throw new LwtError(
        'failed',
        `${name} was not merged: ${bad.map((check) => `${check.name} is ${check.state}`).join(', ')}`,
        { hint: advice('show-checks') },
      );
    ui.progress(`Merging ${name}`);
    await forge.merge(pull, options.method ?? workspace.config.settings.merge_method);
  }
  const merged = await requirePull(workspace, forge, worktree);
  if (merged.state !== 'merged')
    throw new LwtError('failed', `${name} is not merged yet, so ${worktree.label} is kept`, {
      hint: advice('prune'),
    });
  const effect = `${name} stays merged on ${forge.project.host}`;
  if (options.keepsWorktree) await noteNotReversible(workspace, 'merge', `merge ${name}`, effect);
  else
    await removeWorktrees(
      workspace,
      [worktree],
      {
        ...options,
        approvedHooks,
        kind: 'merge',
        branch: 'delete',
        first: async ({ entry }) => void entry.notReversible.push(effect),
      },
      ui,
    );
  return merged;
}

/** Found out before the merge, which cannot be taken back. */
async function requireReadyToGo(workspace: Workspace, worktree: Worktree): Promise<void> {
  const facts = await readRemovalFacts(workspace);
  requireRemovable(facts.workspace, worktree);
  const reason = reasonToKeep(await assessRisks(facts, worktree));
  if (reason)
    throw new LwtError('refused', `${worktree.label} ${reason}`, {
      hint: advice('keep-worktree'),
    });
}
