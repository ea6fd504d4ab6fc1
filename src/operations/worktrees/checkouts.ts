import { existsSync } from 'node:fs';
import { LwtError } from '../../base/errors.ts';
import type { NewWorktree } from '../../git/add-worktree.ts';
import { addWorktree } from '../../git/add-worktree.ts';
import { removeTemporaryWorktree, temporaryWorktreePath } from '../../git/temporary-worktree.ts';
import { holderOf, listWorktrees, type Worktree } from '../../git/worktrees.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';

/** Gives `work` the worktree that has a branch checked out, or else a temporary one. */
export async function withCheckoutOf<Result>(
  journal: OpenEntry,
  workspace: Workspace,
  branch: string,
  ui: Ui,
  work: (worktree: Worktree) => Promise<Result>,
): Promise<Result> {
  const { repository } = workspace;
  const holder = holderOf(await listWorktrees(repository), branch);
  return holder ? work(holder) : withTemporaryWorktree(journal, workspace, { start: branch }, ui, work);
}

export async function withTemporaryWorktree<Result>(
  journal: OpenEntry,
  workspace: Workspace,
  at: Pick<NewWorktree, 'start' | 'isDetached'>,
  ui: Ui,
  work: (worktree: Worktree) => Promise<Result>,
): Promise<Result> {
  const { repository } = workspace;
  // So that after a crash there is an entry to recover, which removes it.
  journal.save();
  const wanted = {
    commonDir: repository.commonDir,
    cwd: folderToAddFrom(workspace),
    path: temporaryWorktreePath(repository),
  };
  await addWorktree({ ...wanted, ...at, skipsHook: true }, { signal: ui.signal });
  const all = await listWorktrees(repository, { includesTemporary: true });
  const temporary = all.find((each) => each.path === wanted.path);
  if (!temporary) throw new LwtError('failed', `git made no worktree at ${wanted.path}`);
  const result = await work({ ...temporary, label: at.start });
  removeTemporaryWorktree(repository);
  return result;
}

export function folderToAddFrom(workspace: Workspace): string {
  return existsSync(mainPath(workspace)) ? mainPath(workspace) : workspace.repository.commonDir;
}
