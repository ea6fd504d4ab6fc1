import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { absorbSummary, countOfPruned, removalSummary, riskLines } from '../../format/outcomes.ts';
import { count } from '../../format/words.ts';
import { MergeConflict } from '../../git/predict.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { absorb, absorbTarget } from '../../operations/remove/absorb.ts';
import type { MergeMethod } from '../../operations/remove/absorb-one.ts';
import { requireRemovable } from '../../operations/remove/obstacle.ts';
import { planPrune, prune, SWEEPS } from '../../operations/remove/prune.ts';
import { type RemoveOptions, removeWorktrees } from '../../operations/remove/remove.ts';
import { assessRisks, readRemovalFacts } from '../../operations/remove/risks.ts';
import { FailingSet } from '../../operations/remove/trial.ts';
import { withDescendants } from '../../operations/stack/members.ts';
import { sync } from '../../operations/stack/sync.ts';
import type { Question } from '../../operations/ui.ts';
import { undoHint } from '../../store/action-keys.ts';
import { closeDialog, tickOff, topDialogOf } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { moveSelection } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import type { AppState } from '../../store/state.ts';
import { getState, setState } from '../../store/store.ts';
import { toggled } from '../../store/view.ts';
import { runSync } from '../changes/continue-or-abort.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm, showFailure } from '../machinery/confirm.ts';
import { chosenWorktree, needsLinkedWorktree } from '../machinery/requirements.ts';
import { ask, runTask } from '../machinery/task.ts';

const METHODS: Record<MergeMethod, { label: string; key: string }> = {
  rebase: { label: 'Rebase and fast-forward', key: 'r' },
  merge: { label: 'Merge commit', key: 'm' },
  squash: { label: 'Squash to one commit', key: 's' },
};

export const removeActions: Action[] = [
  {
    id: 'worktree-delete',
    title: 'Delete the worktree, or those that are marked',
    scope: 'worktrees',
    keys: ['D'],
    hint: 'delete',
    whyDisabled: needsTargets,
    run: (context) => deleteWorktrees(context, targetsOf(context.state)),
  },
  {
    id: 'worktree-mark',
    title: 'Mark the worktree, to delete or absorb several',
    scope: 'worktrees',
    keys: ['space'],
    whyDisabled: needsLinkedWorktree,
    run({ state }) {
      setState({ markedIds: toggled(state.markedIds, chosenWorktree(state).id) });
      moveSelection('worktrees', 1);
    },
  },
  {
    id: 'worktree-absorb',
    title: 'Absorb the worktree, or those that are marked, into the base branch',
    scope: 'worktrees',
    keys: ['A'],
    hint: 'absorb',
    whyDisabled: needsTargets,
    run: absorbWorktree,
  },
  {
    id: 'worktree-prune',
    title: 'Prune merged worktrees',
    scope: 'worktrees',
    keys: ['X'],
    hint: 'prune',
    run: pruneWorktrees,
  },
];

/** The configured method comes first, where Enter lands. */
export function methodChoices(): Question<MergeMethod>['choices'] {
  const methods = new Set([
    currentWorkspace().config.settings.merge_method,
    ...(Object.keys(METHODS) as MergeMethod[]),
  ]);
  return [...methods].map((value) => ({ ...METHODS[value], value }));
}

function needsTargets(state: AppState): string | undefined {
  return state.worktrees.some(({ id }) => state.markedIds.has(id)) ? undefined : needsLinkedWorktree(state);
}

function targetsOf(state: AppState): Worktree[] {
  const marked = state.worktrees.filter(({ id }) => state.markedIds.has(id));
  return marked.length > 0 ? marked : [chosenWorktree(state)];
}

async function deleteWorktrees(context: ActionContext, targets: Worktree[]): Promise<void> {
  const withStacked = withDescendants(currentWorkspace(), targets);
  const stacked = withStacked.length - targets.length;
  const facts = await readRemovalFacts(currentWorkspace());
  for (const worktree of targets) requireRemovable(facts.workspace, worktree);
  const risks = await Promise.all(targets.map((worktree) => assessRisks(facts, worktree)));
  const what = targets.length > 1 ? count(targets.length, 'worktree') : targets[0]?.label;
  const keepsBranch = risks.some(
    ({ worktree, isBranchDisposable }) => worktree.branch && !isBranchDisposable,
  );
  const days = count(facts.workspace.config.settings.trash_days, 'day');
  const branch = await ask<RemoveOptions['branch'] | 'usual' | 'stacked' | 'no'>({
    title: `Delete ${what}?`,
    lines: [
      ...risks.flatMap(riskLines),
      '',
      `Undo brings it all back. Disk space returns in ${days}, when the trash expires.`,
    ],
    choices: [
      { label: 'Move to the trash', key: 'y', value: 'usual' },
      keepsBranch
        ? { label: '…and delete the branch too', key: 'b', value: 'delete' }
        : { label: '…but keep the branch', key: 'b', value: 'keep' },
      ...(stacked > 0
        ? [
            {
              label: `With the ${count(stacked, 'worktree')} stacked on it…`,
              key: 's',
              value: 'stacked' as const,
            },
          ]
        : []),
      { label: 'No', key: 'n', value: 'no' },
    ],
  });
  if (branch === 'no') return;
  if (branch === 'stacked') return deleteWorktrees(context, withStacked);
  const options = { shown: risks, branch: branch === 'usual' ? undefined : branch, mayIgnoreFailure, mayEnd };
  const removed = await runTask(context, `Deleting ${what}`, (workspace, ui) =>
    removeWorktrees(workspace, targets, options, ui),
  );
  setState({ markedIds: new Set() });
  say('success', `${removed.map(removalSummary).join(' ')} ${undoHint()}`);
}

async function absorbWorktree(context: ActionContext): Promise<void> {
  const targets = targetsOf(context.state);
  const what = firstFew(targets.map(({ label }) => label));
  const into = await absorbTarget(currentWorkspace(), targets);
  const method = await ask({
    title: `Absorb ${what} into ${into}?`,
    lines: [
      `${targets.length > 1 ? 'The worktrees and their branches' : 'The worktree and its branch'} are then removed. A conflict or a failed test changes nothing, and undo reverses it all.`,
    ],
    choices: methodChoices(),
  });
  const absorbed = await runTask(context, `Absorbing ${what}`, (workspace, ui) =>
    absorb(workspace, targets, { method, mayIgnoreFailure, mayEnd }, ui),
  ).catch(async (error: unknown) => {
    if (error instanceof FailingSet) return void (await showFailure('The tests failed', error));
    return targets.length > 1 ? Promise.reject(error) : offerSync(context, targets[0] as Worktree, error);
  });
  if (!absorbed) return;
  setState({ markedIds: new Set() });
  say('success', `${absorbSummary(absorbed)}. ${undoHint()}`);
}

async function offerSync(context: ActionContext, worktree: Worktree, error: unknown): Promise<undefined> {
  if (!(error instanceof MergeConflict) || !worktree.branch) throw error;
  const lines = [
    `${error.message}. Nothing was changed.`,
    'A sync stops at the conflict, so that you can settle it here and then absorb.',
  ];
  if (await confirm(`Sync ${worktree.label} first?`, lines, 'Start the sync'))
    runSync(context, (workspace, ui) => sync(workspace, worktree, ui));
  return undefined;
}

async function pruneWorktrees(context: ActionContext): Promise<void> {
  const verdicts = (
    await runTask(context, 'Looking for merged worktrees', (workspace, ui) =>
      planPrune(workspace, ui, SWEEPS),
    )
  ).sort((a, b) => Number(b.goes) - Number(a.goes) || Number(Boolean(a.sweep)) - Number(Boolean(b.sweep)));
  if (verdicts.length === 0) return say('info', 'Nothing to prune');
  const items = verdicts.map((value) => ({
    label: value.label,
    detail: value.reason,
    whyDisabled: value.goes ? undefined : value.reason,
    value,
  }));
  const ticked = new Set(verdicts.flatMap(({ goes, sweep }, index) => (goes && !sweep ? index : [])));
  const chosen = await tickOff({
    title:
      ticked.size > 0
        ? 'Prune these worktrees?'
        : verdicts[0]?.goes
          ? 'Nothing is merged. Tick what should go'
          : 'Nothing to prune',
    items,
    ticked,
  });
  if (!chosen?.length) return;
  await runTask(context, 'Pruning', (workspace, ui) => prune(workspace, chosen, { mayIgnoreFailure }, ui));
  say('success', `Pruned ${countOfPruned(chosen)}. ${undoHint()}`);
}

function mayEnd(running: string[]): Promise<boolean> {
  return confirm(
    'End what still runs there?',
    [...running, '', 'Undo cannot start them again.'],
    'End them',
    true,
  ).catch(() => false);
}

/** Shows why a terminate command failed, and offers to go on without its success. */
async function mayIgnoreFailure(failure: LwtError): Promise<boolean> {
  closeDialog(topDialogOf(getState(), 'task'));
  await showFailure('A terminate command failed', failure);
  if (await confirm('Remove it regardless?', [], 'Yes, ignore the failure', true)) return true;
  throw new LwtError('cancelled', 'Nothing was removed');
}
