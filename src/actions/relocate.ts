import { resolve } from 'node:path';
import { explainError } from '../base/errors.ts';
import { expandPath } from '../base/expand.ts';
import { abbreviateHome } from '../base/paths.ts';
import { readBranches } from '../git/branches.ts';
import { whyUnlinked } from '../operations/missing-folder.ts';
import { promote } from '../operations/promote.ts';
import {
  lockWorktree,
  moveWorktree,
  planRename,
  renameWorktree,
  repairWorktrees,
} from '../operations/relocate.ts';
import { approveSetUp, setUpWorktree } from '../operations/set-up.ts';
import { askText, type PromptSpec } from '../store/dialogs.ts';
import { say } from '../store/messages.ts';
import { currentWorkspace } from '../store/repository.ts';
import type { Action, ActionContext } from './action.ts';
import { confirm } from './confirm.ts';
import { previewLines } from './create.ts';
import { chosenWorktree, needsFolder, needsLinkedWorktree } from './requirements.ts';
import { steer } from './steer.ts';
import { runTask } from './task.ts';

export const relocateActions: Action[] = [
  {
    id: 'worktree-rename',
    title: 'Rename the folder and branch',
    scope: 'worktrees',
    keys: ['m'],
    whyDisabled: needsLinkedWorktree,
    // A worktree in the middle of a rebase cannot be renamed, so the key does what it does in the status pane.
    run: (context) => (chosenWorktree(context.state).operation ? steer : rename)(context),
  },
  {
    id: 'worktree-move',
    title: 'Move the folder',
    scope: 'worktrees',
    keys: [],
    whyDisabled: needsLinkedWorktree,
    run: move,
  },
  {
    id: 'worktree-lock',
    title: 'Lock or unlock the worktree',
    scope: 'worktrees',
    keys: [],
    whyDisabled: needsLinkedWorktree,
    run: toggleLock,
  },
  {
    id: 'worktree-promote',
    title: 'Promote: swap branches with the main checkout',
    scope: 'worktrees',
    keys: [],
    whyDisabled: needsFolder,
    run: swap,
  },
  {
    id: 'worktree-repair',
    title: 'Repair worktrees that were moved by hand',
    scope: 'worktrees',
    keys: [],
    run: repair,
  },
  {
    id: 'worktree-init',
    title: 'Run the init commands again',
    scope: 'worktrees',
    keys: [],
    whyDisabled: needsFolder,
    async run(context) {
      const worktree = chosenWorktree(context.state);
      await runTask(context, `Setting up ${worktree.label}`, async (workspace, front) =>
        setUpWorktree(workspace, worktree, await approveSetUp(workspace, {}, front), front),
      );
      say('success', `${worktree.label} is set up`);
    },
  },
];

async function rename(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const branches = await readBranches(currentWorkspace().repository);
  const review: PromptSpec['review'] = (typed) => {
    try {
      const { branch, path } = planRename(currentWorkspace(), branches, worktree, typed);
      return { lines: previewLines(branch ?? 'none (detached)', path) };
    } catch (error) {
      return { problem: explainError(error).message };
    }
  };
  const name = await askText({
    title: `Rename ${worktree.label}`,
    initial: worktree.branch ?? worktree.name,
    review,
  });
  if (name === undefined) return;
  const renamed = await runTask(context, 'Renaming', (workspace) =>
    renameWorktree(workspace, worktree, name),
  );
  say('success', `Renamed to ${renamed.label}. Undo with u.`);
}

async function move(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const path = await askPath(`Move ${worktree.label} to`, worktree.path);
  if (!path) return;
  const moved = await runTask(context, 'Moving', (workspace) => moveWorktree(workspace, worktree, path));
  say('success', `Moved to ${abbreviateHome(moved.path)}. Undo with u.`);
}

async function toggleLock(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const reason =
    worktree.lockReason === null ? await askText({ title: `Lock ${worktree.label}: why? (optional)` }) : null;
  if (reason === undefined) return;
  await runTask(context, 'Locking', (workspace) => lockWorktree(workspace, worktree, reason));
  say('success', `${worktree.label} is ${reason === null ? 'unlocked' : 'locked'}`);
}

async function swap(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const lines = [
    'The two swap branches; untracked and ignored files stay where they are. Promote again to swap back.',
  ];
  if (!(await confirm(`Promote ${worktree.branch ?? worktree.label}?`, lines, 'Swap'))) return;
  const { main } = await runTask(context, 'Promoting', (workspace, front) =>
    promote(workspace, worktree, front),
  );
  say('success', `${main.label} now has ${main.branch ?? 'a detached commit'}. Undo with u.`);
}

async function repair(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const movedTo =
    worktree.isMissing && !whyUnlinked(worktree)
      ? [await askPath(`Where is ${worktree.label} now?`, worktree.path)]
      : [];
  if (!movedTo.every((path) => path !== undefined)) return;
  const repaired = await runTask(context, 'Repairing', (workspace) => repairWorktrees(workspace, movedTo));
  say('success', repaired.length > 0 ? `Repaired: ${repaired.join('; ')}` : 'Nothing needed repair');
}

async function askPath(title: string, current: string): Promise<string | undefined> {
  const typed = await askText({ title, initial: abbreviateHome(current) });
  return typed ? resolve(current, '..', expandPath(typed)) : undefined;
}
