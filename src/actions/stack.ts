import { readBranches } from '../git/branches.ts';
import { holderOf } from '../git/worktrees.ts';
import { reparent } from '../operations/reparent.ts';
import { childrenOf, parentOf } from '../operations/stack.ts';
import { pausedSync } from '../operations/sync/paused.ts';
import { sync } from '../operations/sync/sync.ts';
import { pick } from '../store/dialogs.ts';
import { say } from '../store/messages.ts';
import { currentWorkspace } from '../store/repository.ts';
import type { Action, ActionContext } from './action.ts';
import { selectWorktree } from './confirm.ts';
import { chosenWorktree, needsBranch, needsWorktree } from './requirements.ts';
import { runSync, steerSync } from './steer.ts';
import { ask, runTask } from './task.ts';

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
  if (pending) return steerSync(context, pending);
  const isEverything = await ask({
    title: 'Sync what?',
    choices: [
      { label: `The stack of ${worktree.label}`, key: 's', value: false },
      { label: 'Every worktree', key: 'a', value: true },
    ],
  });
  runSync(context, (workspace, front) => sync(workspace, isEverything ? 'all' : worktree, front));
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
  say('success', `${worktree.branch} is now on ${parent}. Sync with B to move its commits.`);
}

function step(relative: 'parent' | 'child'): Action['run'] {
  return ({ state }) => {
    const { repository, worktrees } = currentWorkspace();
    const branch = chosenWorktree(state).branch ?? '';
    const names =
      relative === 'child'
        ? childrenOf(repository.gitConfig, branch)
        : [parentOf(repository.gitConfig, branch) ?? ''];
    const target = names.map((name) => holderOf(worktrees, name)).find(Boolean);
    if (target) selectWorktree(target.id);
    else say('info', `It has no ${relative} in a stack`);
  };
}
