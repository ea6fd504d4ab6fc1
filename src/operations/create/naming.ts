import { join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import type { Settings } from '../../config/schema.ts';
import type { Branches } from '../../git/branches.ts';
import { configValue } from '../../git/config.ts';
import { isValidBranchName } from '../../git/refs.ts';
import { entryAt } from '../../system/files.ts';
import type { Repository } from '../repository/open-repository.ts';
import type { Workspace } from '../repository/workspace.ts';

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
  ignoresCase = false,
): string | undefined {
  const folded = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  if (!isValidBranchName(branch)) return `"${branch}" is not a valid branch name`;
  for (const { name, isRemote } of branches.values()) {
    if (isRemote || name === except) continue;
    if (name === branch) return `The branch ${branch} already exists`;
    if (folded(name) === folded(branch))
      return `This disk cannot tell ${branch} from the branch ${name}, as it ignores case`;
    if (folded(name).startsWith(folded(`${branch}/`)) || folded(branch).startsWith(folded(`${name}/`)))
      return `git cannot have a branch ${branch} beside the branch ${name}`;
  }
  return undefined;
}

/** Git finds out when it makes the repository. */
export function diskIgnoresCase({ gitConfig }: Repository): boolean {
  return configValue(gitConfig, 'core.ignorecase') === 'true';
}

export function requireFreePath({ worktrees }: Workspace, path: string): void {
  if (entryAt(path) || worktrees.some((other) => other.path === path))
    throw new LwtError('refused', `${path} already exists`, { hint: 'Choose another name.' });
}

/** `name`, or `name-2` and so on where a folder or a worktree's record has it. */
export function freePath(home: string, name: string, taken: readonly { path: string }[]): string {
  for (let number = 1; ; number++) {
    const path = join(home, number === 1 ? name : `${name}-${number}`);
    if (!entryAt(path) && !taken.some((worktree) => worktree.path === path)) return path;
  }
}
