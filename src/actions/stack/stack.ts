import { explainError } from '../../base/errors.ts';
import { readBranches } from '../../git/branches.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { pushEach } from '../../operations/remote/remote.ts';
import { stackMembers } from '../../operations/stack/members.ts';
import { type Relative, stackNeighbours } from '../../operations/stack/neighbours.ts';
import { pausedSync } from '../../operations/stack/paused-sync.ts';
import { reparent, unstack } from '../../operations/stack/reparent.ts';
import { stackOf } from '../../operations/stack/stack.ts';
import { sync } from '../../operations/stack/sync.ts';
import { keyOf, undoHint } from '../../store/action-keys.ts';
import { pick } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { selectWorktree } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { continueOrAbortSync, runSync } from '../changes/continue-or-abort.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsBranch, needsWorktree } from '../machinery/requirements.ts';
import { ask, runInBackground, runTask } from '../machinery/task.ts';

export const stackActions: Action[] = [
  {
    id: 'stack-sync',
    title: 'Sync: fetch, and put each branch on its parent',
    scope: 'global',
    keys: ['B'],
    whyDisabled: needsWorktree,
    run: syncFlow,
  },
  {
    id: 'stack-reparent',
    title: 'Stack the branch on another',
    scope: 'worktrees',
    keys: [],
    whyDisabled: needsBranch,
    run: reparentFlow,
  },
  {
    id: 'stack-unstack',
    title: 'Take the branch out of its stack',
    scope: 'worktrees',
    keys: [],
    whyDisabled: needsBranch,
    async run(context) {
      const worktree = chosenWorktree(context.state);
      await runTask(context, 'Unstacking', (workspace) => unstack(workspace, worktree));
      say('success', `${worktree.branch} is in no stack now. ${undoHint()}`);
    },
  },
  {
    id: 'stack-push',
    title: 'Push every branch of the stack, with a lease',
    scope: 'worktrees',
    keys: [],
    whyDisabled: needsBranch,
    run: (context) =>
      runInBackground(context, 'Pushing the stack', async (workspace, ui) => {
        const pushed = await pushEach(
          workspace,
          await stackMembers(workspace, chosenWorktree(context.state)),
          ui,
        );
        say('success', `Pushed ${pushed.map(({ worktree }) => worktree.branch).join(', ')}`);
      }),
  },
  {
    id: 'stack-down',
    title: "Select the branch's parent",
    scope: 'worktrees',
    keys: ['h', 'left'],
    whyDisabled: needsBranch,
    run: step('parent'),
  },
  {
    id: 'stack-up',
    title: "Select the branch's first child",
    scope: 'worktrees',
    keys: ['l', 'right'],
    whyDisabled: needsBranch,
    run: step('child'),
  },
];

async function syncFlow(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const pending = pausedSync(currentWorkspace())?.pending;
  if (pending) return continueOrAbortSync(context, pending);
  const isEverything = await ask({
    title: 'Sync what?',
    choices: [
      { label: `The stack of ${worktree.label}`, key: 's', value: false },
      { label: 'Every worktree', key: 'a', value: true },
    ],
  });
  runSync(context, (workspace, ui) => sync(workspace, isEverything ? 'all' : worktree, ui));
}

async function reparentFlow(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const branches = [...(await readBranches(currentWorkspace().repository)).values()].filter(
    ({ isRemote, name }) => !isRemote && name !== worktree.branch,
  );
  const parent = await pick({
    title: `Stack ${worktree.branch} on`,
    items: branches.map(({ name }) => ({ label: name, value: name })),
  });
  if (!parent) return;
  await runTask(context, 'Stacking', (workspace) => reparent(workspace, worktree, parent));
  say(
    'success',
    `${worktree.branch} is now on ${parent}. Sync with ${keyOf('stack-sync')} to move its commits.`,
  );
}

function step(relative: Relative): Action['run'] {
  return ({ state }) =>
    stackNeighbours(currentWorkspace(), chosenWorktree(state), relative).then(
      ([first]) => selectWorktree(first.id),
      (error: unknown) => say('info', explainError(error).message),
    );
}

export function isStacked({ branch }: Worktree): boolean {
  return stackOf(currentWorkspace().repository.gitConfig, branch ?? '').length > 1;
}
