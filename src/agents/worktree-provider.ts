import { existsSync } from 'node:fs';
import * as v from 'valibot';
import { LwtError } from '../base/errors.ts';
import { currentWorktree } from '../git/worktrees.ts';
import { createWorktree } from '../operations/create/create.ts';
import { AlreadyCheckedOut } from '../operations/create/plan-creation.ts';
import { removeWorktrees } from '../operations/remove/remove.ts';
import type { Workspace } from '../operations/repository/workspace.ts';
import type { Ui } from '../operations/ui.ts';
import { findWorktree } from '../operations/worktrees/find-worktree.ts';

const requestSchema = v.variant('hook_event_name', [
  v.object({ hook_event_name: v.literal('WorktreeCreate'), name: v.string(), cwd: v.optional(v.string()) }),
  v.object({ hook_event_name: v.literal('WorktreeRemove'), worktree_path: v.string() }),
]);

/** Answers Claude Code's WorktreeCreate with a path, and its WorktreeRemove with nothing. Nobody can be asked. */
export async function provideWorktree(
  json: string,
  open: (folder: string | undefined) => Promise<Workspace>,
  givenUi: Ui,
): Promise<string | undefined> {
  const ui = { ...givenUi, terminal: undefined };
  const request = parse(json);
  if (request.hook_event_name === 'WorktreeRemove') {
    if (!existsSync(request.worktree_path)) return undefined;
    const workspace = await open(request.worktree_path);
    // Claude Code has asked the user, and takes no refusal. The trash keeps whatever is there.
    await removeWorktrees(
      workspace,
      [findWorktree(workspace.worktrees, request.worktree_path)],
      { isForced: true },
      ui,
    );
    return undefined;
  }
  const workspace = await open(request.cwd);
  try {
    const { worktree, setUpFailure } = await createWorktree(
      workspace,
      { name: request.name, origin: currentWorktree(workspace.worktrees) },
      ui,
    );
    if (setUpFailure) ui.notice(setUpFailure.message);
    return worktree.path;
  } catch (error) {
    // As by itself, Claude Code goes back to the worktree of a name that it is given again.
    if (error instanceof AlreadyCheckedOut && !error.worktree.isMain) return error.worktree.path;
    throw error;
  }
}

function parse(json: string): v.InferOutput<typeof requestSchema> {
  try {
    return v.parse(requestSchema, JSON.parse(json));
  } catch {
    throw new LwtError('usage', 'The input is no WorktreeCreate or WorktreeRemove event', {
      hint: 'Claude Code runs this command.',
    });
  }
}
