import { dirname, resolve } from 'node:path';
import { explainError } from '../../base/errors.ts';
import { expandPath } from '../../base/expand.ts';
import { abbreviateHome } from '../../base/paths.ts';
import { readBranches } from '../../git/branches.ts';
import { moveWorktree, planRename, renameWorktree } from '../../operations/worktrees/relocate.ts';
import { undoHint } from '../../store/action-keys.ts';
import type { PromptSpec } from '../../store/dialog-specs.ts';
import { askText } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import { continueOrAbort } from '../changes/continue-or-abort.ts';
import { previewLines } from '../create/create.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsLinkedWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

export const relocateActions: Action[] = [
  {
    id: 'worktree-rename',
    title: 'Rename the folder and branch',
    scope: 'worktrees',
    keys: ['m'],
    whyDisabled: (state) => (selectedWorktree(state)?.operation ? undefined : needsLinkedWorktree(state)),
    // A worktree in the middle of a rebase cannot be renamed, so the key does what it does in the status pane.
    run: (context) => (chosenWorktree(context.state).operation ? continueOrAbort : rename)(context),
  },
  {
    id: 'worktree-move',
    title: 'Move the folder',
    scope: 'worktrees',
    keys: [],
    whyDisabled: needsLinkedWorktree,
    run: move,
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
  say('success', `Renamed to ${renamed.label}. ${undoHint()}`);
}

async function move(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const path = await askPath(`Move ${worktree.label} to`, worktree.path);
  if (!path) return;
  const moved = await runTask(context, 'Moving', (workspace) => moveWorktree(workspace, worktree, path));
  say('success', `Moved to ${abbreviateHome(moved.path)}. ${undoHint()}`);
}

export async function askPath(title: string, current: string): Promise<string | undefined> {
  const typed = await askText({ title, initial: abbreviateHome(current) });
  return typed ? resolve(current.endsWith('/') ? current : dirname(current), expandPath(typed)) : undefined;
}
