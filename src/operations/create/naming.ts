import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { expandPath } from '../../base/expand.ts';
import { isInside, realPath } from '../../base/paths.ts';
import { shortHash } from '../../base/short-hash.ts';
import type { Settings } from '../../config/schema.ts';
import type { Branches } from '../../git/branches.ts';
import { pointerTarget } from '../../git/locate.ts';
import { isValidBranchName } from '../../git/refs.ts';
import { claimantOf } from '../../storage/folder-claims.ts';
import { entryAt } from '../../system/files.ts';
import { mainPath } from '../repository/main-worktree.ts';
import { repositorySlug, type Workspace } from '../repository/workspace.ts';

/** In characters; four bytes each still fit a file name. */
const LONGEST_FOLDER_NAME = 60;

/** Runs of anything but letters and digits, of any script, become one hyphen. */
export function slug(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');
}

/** The name for a new branch, without the prefix. Empty when nothing usable was typed. */
export function cleanName(typed: string, { branch_name_style }: Settings): string {
  const name = typed.trim();
  return branch_name_style === 'keep' && isValidBranchName(name) ? name : slug(name);
}

export function withPrefix(name: string, { branch_prefix }: Settings): string {
  return name.startsWith(branch_prefix) ? name : branch_prefix + name;
}

export function folderName(name: string): string {
  const flat = name.replaceAll('/', '-');
  return Buffer.byteLength(flat) > 4 * LONGEST_FOLDER_NAME
    ? [...flat].slice(0, LONGEST_FOLDER_NAME).join('')
    : flat;
}

/** Git keeps branches as files, so `feat` and `feat/x` cannot both exist. */
export function branchNameProblem(
  branch: string,
  branches: Branches,
  except?: string | null,
): string | undefined {
  if (!isValidBranchName(branch)) return `"${branch}" is not a valid branch name`;
  for (const { name, isRemote } of branches.values()) {
    if (isRemote || name === except) continue;
    if (name === branch) return `The branch ${branch} already exists`;
    if (name.startsWith(`${branch}/`) || branch.startsWith(`${name}/`))
      return `git cannot have a branch ${branch} beside the branch ${name}`;
  }
  return undefined;
}

/** The folder that this repository's new worktrees go in. */
export function worktreeHome(workspace: Workspace): string {
  const { repository, config } = workspace;
  const unset = [...config.settings.worktree_dir.matchAll(/\$\{?(\w+)/g)].find(
    ([, name = '']) => name !== 'LWT_REPO_PATH' && !process.env[name],
  );
  if (unset)
    throw new LwtError('config', `worktree_dir uses $${unset[1]}, which is not set`, {
      hint: 'Set it, or change worktree_dir.',
    });
  const configured = expandPath(config.settings.worktree_dir || '~/.local/share/worktrees', {
    LWT_REPO_PATH: repository.root,
  });
  const folder = realPath(resolve(repository.root, configured));
  if (isInside(repository.root, folder) || isInside(mainPath(workspace), folder)) return folder;
  const plain = join(folder, repositorySlug(repository));
  const distinct = `${plain}-${shortHash(repository.commonDir)}`;
  const owner = claimantOf(plain) ?? repositoryWithWorktreesIn(plain) ?? repository.commonDir;
  return owner === repository.commonDir && !existsSync(distinct) ? plain : distinct;
}

/** `name`, or `name-2` and so on where a folder or a worktree's record has it. */
export function freePath(home: string, name: string, taken: readonly { path: string }[]): string {
  for (let number = 1; ; number++) {
    const path = join(home, number === 1 ? name : `${name}-${number}`);
    if (!entryAt(path) && !taken.some((worktree) => worktree.path === path)) return path;
  }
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
