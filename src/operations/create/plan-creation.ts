import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { isInside, realPath } from '../../base/paths.ts';
import { type Branch, type Branches, branchRef } from '../../git/branches.ts';
import { configValue, remoteNames } from '../../git/config.ts';
import { holderOf, type Worktree } from '../../git/worktrees.ts';
import { entryAt } from '../../system/files.ts';
import type { Workspace } from '../repository/workspace.ts';
import { missingFolder, whyUnlinked } from '../worktrees/missing-folder.ts';
import {
  branchNameProblem,
  cleanName,
  diskIgnoresCase,
  folderName,
  freePath,
  requireFreePath,
  withPrefix,
} from './naming.ts';
import { templatePath, worktreeHome } from './worktree-home.ts';

export interface CreationRequest {
  name: string;
  /** What a new branch starts from. Without it, an existing local or remote branch of that name is used. */
  from?: string;
  isDetached?: boolean;
  /** Exactly this branch name, with no prefix or slug. `name` then gives only the folder's. */
  branch?: string;
  /** Where its folder goes, as an absolute path. */
  path?: string;
  /** A remote branch, such as `origin/fix`, that the new one starts from and tracks whatever their names. */
  track?: string;
}

export interface CreationPlan {
  path: string;
  /** Null when detached. */
  branch: string | null;
  /** The local branch that is checked out, where none is made. */
  existing?: Branch;
  /** The remote branch that the new one tracks. */
  tracks?: { remote: string; branch: Branch };
  /** The record of a worktree on that branch whose folder is gone, and which makes way. */
  replaces?: Worktree;
}

export class AlreadyCheckedOut extends LwtError {
  readonly worktree: Worktree;

  constructor(branch: string, worktree: Worktree) {
    super('refused', `${branch} is already checked out in ${worktree.path}`, {
      hint: advice('go-to', worktree.label),
    });
    this.worktree = worktree;
  }
}

export class AmbiguousRemote extends LwtError {
  readonly choices: string[];

  constructor(name: string, choices: string[]) {
    super('usage', `Several remotes have a branch ${name}`, {
      hint: advice('choose-remote', choices.join(' or ')),
    });
    this.choices = choices;
  }
}

/** Decides the branch and the folder, and changes nothing. Quick enough to run at each key. */
export function planCreation(
  workspace: Workspace,
  branches: Branches,
  request: CreationRequest,
  home = worktreeHome(workspace),
): CreationPlan {
  const { settings } = workspace.config;
  const typed = request.branch ?? request.name.trim();
  const name = cleanName(request.name, settings);
  if (name === '')
    throw new LwtError('usage', `"${request.name}" has nothing to make a name from`, {
      hint: 'Use some letters or digits.',
    });
  const at = (folder: string, onBranch: string | null, replaces?: Worktree): string => {
    const others = workspace.worktrees.filter((each) => each !== replaces);
    if (request.path) return chosenPath({ ...workspace, worktrees: others }, realPath(request.path));
    const wanted = templatePath(workspace, folderName(folder), onBranch) ?? join(home, folderName(folder));
    return freePath(dirname(wanted), basename(wanted), others);
  };
  if (request.isDetached) return { path: at(name, null), branch: null };
  const branch = request.branch ?? withPrefix(name, settings);
  const existing = [typed, branch].map((each) => branches.get(branchRef(each))).find(Boolean);
  const remote = request.track
    ? { ...trackedBranch(workspace, branches, request.track), name: branch }
    : existing
      ? undefined
      : remoteBranchFor(workspace, branches, typed, request.from);
  const from = request.track ? remote?.branch.name : request.from;
  const local = existing ?? (remote && branches.get(branchRef(remote.name)));
  if (local) {
    const holder = holderOf(workspace.worktrees, local.name);
    const replaces = holder?.isMissing && holder.lockReason === null && !holder.isMain ? holder : undefined;
    if (holder && whyUnlinked(holder)) throw missingFolder(holder, 'refused');
    if (holder && !replaces) throw new AlreadyCheckedOut(local.name, holder);
    if (
      from !== undefined &&
      ![local.name, local.ref, `${local.upstreamRef}`.replace('refs/remotes/', '')].includes(from)
    ) {
      throw new LwtError('refused', `The branch ${local.name} already exists`, {
        hint: 'Choose another name, or leave out the base to check it out.',
      });
    }
    return {
      path: at(request.branch || local.name === branch ? name : local.name, local.name, replaces),
      branch: local.name,
      existing: local,
      replaces,
    };
  }
  const problem = branchNameProblem(
    remote?.name ?? branch,
    branches,
    null,
    diskIgnoresCase(workspace.repository),
  );
  if (problem) throw new LwtError('refused', problem, { hint: 'Choose another name.' });
  return remote
    ? {
        path: at(request.branch || request.track ? name : remote.name, remote.name),
        branch: remote.name,
        tracks: remote,
      }
    : { path: at(name, branch), branch };
}

function chosenPath(workspace: Workspace, path: string): string {
  if (
    isInside(workspace.repository.commonDir, path) &&
    workspace.repository.root !== workspace.repository.commonDir
  )
    throw new LwtError('refused', `${path} is inside git's own folder`, { hint: 'Choose another place.' });
  const isEmptyFolder =
    entryAt(path)?.isDirectory() &&
    readdirSync(path).length === 0 &&
    !workspace.worktrees.some((other) => other.path === path);
  if (!isEmptyFolder) requireFreePath(workspace, path);
  return path;
}

function trackedBranch(
  workspace: Workspace,
  branches: Branches,
  typed: string,
): { remote: string; branch: Branch } {
  const found = remoteBranchFor(workspace, branches, typed);
  if (found) return found;
  throw new LwtError('not_found', `No remote has a branch "${typed}"`, {
    hint: 'Name one as in origin/main.',
  });
}

/** The remote branch that `typed` means, as `feat` or `origin/feat`, with the local name for it. */
export function remoteBranchFor(
  { repository }: Workspace,
  branches: Branches,
  typed: string,
  from?: string,
): { remote: string; branch: Branch; name: string } | undefined {
  const candidates = remoteNames(repository.gitConfig).flatMap((remote) => {
    const name = typed.startsWith(`${remote}/`) ? typed.slice(remote.length + 1) : typed;
    const branch = branches.get(`refs/remotes/${remote}/${name}`);
    const isMeant =
      branch && !branch.symbolicTarget && (from === undefined || from === branch.name || from === branch.ref);
    return isMeant ? { remote, branch, name } : [];
  });
  if (candidates.length <= 1) return candidates[0];
  const preferred = candidates.find(
    ({ remote }) => remote === configValue(repository.gitConfig, 'checkout.defaultremote'),
  );
  if (preferred) return preferred;
  throw new AmbiguousRemote(
    typed,
    candidates.map(({ branch }) => branch.name),
  );
}
