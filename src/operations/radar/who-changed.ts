import { LwtError } from '../../base/errors.ts';
import { absolutePath } from '../../base/paths.ts';
import { entryAt } from '../../system/files.ts';
import type { Workspace } from '../repository/workspace.ts';
import { placeOf } from '../worktrees/find-worktree.ts';
import type { ChangeElsewhere } from './changed-elsewhere.ts';
import { changedElsewhere } from './changed-elsewhere.ts';
import { findForkPoints } from './find-forks.ts';

/** The other worktrees that have changed a file. `typed` is a path from here, or one in any worktree. */
export async function whoChanged(
  workspace: Workspace,
  typed: string,
): Promise<{ file: string; changes: ChangeElsewhere[] }> {
  const { repository, worktrees } = workspace;
  const { home, file } = placeOf(worktrees, typed);
  if (entryAt(absolutePath(typed))?.isDirectory())
    throw new LwtError('usage', `"${typed}" is a folder`, { hint: "Give one file's path." });
  const changes = await changedElsewhere(
    { commonDir: repository.commonDir, own: home?.path ?? '', file },
    await findForkPoints(workspace),
  );
  const named = changes.map((change) => ({
    ...change,
    name: worktrees.find((each) => each.path === change.path)?.label ?? change.name,
  }));
  return { file, changes: named.sort((a, b) => a.name.localeCompare(b.name)) };
}
