import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { isInside, realPath } from '../../base/paths.ts';
import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import { shortHash } from '../../base/short-hash.ts';
import { pointerTarget } from '../../git/pointers.ts';
import { claimantOf } from '../../storage/folder-claims.ts';
import { existingLazyWorktreeFolder, repositoryKey } from '../lazyworktree/its-files.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import { repositorySlug } from '../repository/workspace.ts';
import { expandSetting, worktreesRoot } from '../repository/worktrees-root.ts';
import { folderName } from './naming.ts';

/** The folder that this repository's new worktrees go in. */
export function worktreeHome(workspace: Workspace): string {
  const { repository } = workspace;
  const folder = worktreesRoot(workspace);
  if (isInside(repository.root, folder) || isInside(mainPath(workspace), folder)) return folder;
  const isFree = (path: string): boolean =>
    (claimantOf(path) ?? repositoryWithWorktreesIn(path) ?? repository.commonDir) === repository.commonDir;
  const theirs = isStartedAsLazyWorktree()
    ? join(folder, repositoryKey(workspace))
    : existingLazyWorktreeFolder(workspace);
  // Where the clones are laid out by owner and name too, that folder is a checkout.
  const isUsable = theirs && !existsSync(join(theirs, '.git')) && !isInside(theirs, repository.commonDir);
  if (isUsable && (isFree(theirs) || workspace.worktrees.some(({ path }) => isInside(theirs, path))))
    return theirs;
  const plain = join(folder, repositorySlug(repository));
  const distinct = `${plain}-${shortHash(repository.commonDir)}`;
  return isFree(plain) && !existsSync(distinct) ? plain : distinct;
}

/** Where `worktree_path_template` puts a worktree. Undefined when it is not set. */
export function templatePath(
  workspace: Workspace,
  folder: string,
  branch: string | null,
): string | undefined {
  const { repository, config } = workspace;
  const template = config.settings.worktree_path_template.trim();
  if (template === '') return undefined;
  const fields: Record<string, string> = {
    repo: repository.name,
    owner: repository.project?.owner ?? '',
    name: folder,
    branch: branch ? folderName(branch) : folder,
  };
  const path = expandSetting('worktree_path_template', template, { LWT_REPO_PATH: repository.root }).replace(
    /\{(\w+)\}/g,
    (whole, field: string) => {
      if (Object.hasOwn(fields, field)) return fields[field] ?? '';
      throw new LwtError('config', `worktree_path_template has the unknown field ${whole}`, {
        hint: 'Use {repo}, {owner}, {branch} and {name}.',
      });
    },
  );
  return realPath(resolve(mainPath(workspace), path));
}

/** A folder that another tool filled has no claim on record. */
function repositoryWithWorktreesIn(folder: string): string | undefined {
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const adminDir = pointerTarget(join(folder, name));
    if (adminDir && existsSync(adminDir)) return realPath(dirname(dirname(adminDir)));
  }
  // The folder may be a repository itself, as when worktrees are kept beside the clones.
  return existsSync(join(folder, '.git')) ? join(folder, '.git') : undefined;
}
