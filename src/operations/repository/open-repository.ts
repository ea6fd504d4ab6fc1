import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { absolutePath, currentFolder, realPath } from '../../base/paths.ts';
import { usesReftable } from '../../git/admin-folders.ts';
import { configValue, type GitConfig, readGitConfig, remoteNames } from '../../git/config.ts';
import {
  folderPointingAt,
  guessRepository,
  locateRepository,
  repositoryOfTrashed,
} from '../../git/locate.ts';
import type { GitFolders } from '../../git/pointers.ts';
import { readHead } from '../../git/refs.ts';
import { parseRemoteUrl, type RemoteProject } from '../../git/remote-url.ts';
import { needsGitDir, setGitDirOf } from '../../git/run.ts';
import { listWorktreeEntries, type WorktreeEntry } from '../../git/worktree-list.ts';
import { describeWorktrees, type RepositoryFolders, type Worktree } from '../../git/worktrees.ts';
import { knownRepositories, rememberRepository, repositoryNamed } from '../../storage/known-repositories.ts';
import { followRenamedParents } from '../stack/renamed-parents.ts';

export interface Repository extends RepositoryFolders {
  /** The project's name on its remote, or else its folder's. */
  name: string;
  project: RemoteProject | undefined;
  isBare: boolean;
  gitConfig: GitConfig;
  /** The repository's own HEAD, where only git can read it. */
  headAtOpening?: string;
}

export interface OpenedRepository {
  repository: Repository;
  worktrees: Worktree[];
}

/** Opens the repository around `folder`, or around the working directory. */
export async function openRepository(folder?: string): Promise<OpenedRepository> {
  const start = realPath(folder === undefined ? currentFolder() : checkedFolder(folder));
  const details = Promise.all([listWorktreeEntries({ path: start }), readGitConfig({ path: start })]);
  const listed = details.then(
    ([[main]]) => main?.path,
    () => undefined,
  );
  const guess = guessRepository(start);
  // `locate` gives the clearest error, so its failure is the one to report.
  const located =
    guess && guess.main === (await listed)
      ? Promise.resolve({ commonDir: guess.commonDir, gitDir: guess.gitDir })
      : locateRepository(start);
  const folders = await located.catch(async (error: unknown) => {
    const commonDir = repositoryOfTrashed(start);
    if (!commonDir) throw error;
    // A shell that was left in a deleted worktree can still undo that. It is in no worktree.
    return { commonDir, gitDir: '' };
  });
  const { commonDir, gitDir } = folders;
  let [entries, gitConfig]: [WorktreeEntry[], GitConfig] = gitDir ? await details : [[], new Map()];
  // With settings per worktree, only the main one's say whether the repository is bare, and where its files are.
  if (!gitDir || (gitDir !== commonDir && gitConfig.has('extensions.worktreeconfig')))
    [entries, gitConfig] = await Promise.all([listWorktreeEntries(folders), readGitConfig(folders)]);
  const isBare = entries[0]?.isBare ?? false;
  const root = findRoot(folders, entries[0], gitConfig, start);
  if (!isBare && gitConfig.has('core.worktree') && !existsSync(join(root, '.git')))
    setGitDirOf(root, commonDir);
  const project = parseRemoteUrl(configValue(gitConfig, `remote.${remoteNames(gitConfig)[0]}.url`) ?? '');
  const name = project?.name ?? basename(root).replace(/(?<=.)\.git$/, '');
  const headAtOpening = usesReftable(commonDir) ? await readHead(folders) : undefined;
  const repository = { ...folders, root, name, project, gitConfig, isBare, headAtOpening };
  const worktrees = await describeWorktrees(repository, entries);
  return {
    repository: { ...repository, gitConfig: await followRenamedParents(commonDir, gitConfig, worktrees) },
    worktrees,
  };
}

/** For a repository that the shell may not be in: "current" goes by the working directory, not by `folder`. */
export async function openRepositoryFromAfar(folder: string): Promise<OpenedRepository> {
  const [opened, here] = await Promise.all([
    openRepository(folder),
    locateRepository(currentFolder()).catch(() => undefined),
  ]);
  const gitDir = here?.gitDir ?? '';
  const worktrees = opened.worktrees.map((worktree) => ({
    ...worktree,
    isCurrent: worktree.adminDir === gitDir,
  }));
  return { repository: { ...opened.repository, gitDir }, worktrees };
}

export function rememberOpened({ commonDir, root, ...repository }: Repository): Promise<void> {
  return rememberRepository({
    commonDir,
    path: needsGitDir(root) ? commonDir : root,
    name: repositoryTitle(repository),
  });
}

export function repositoryTitle({ name, project }: Pick<Repository, 'name' | 'project'>): string {
  return project?.owner ? `${project.owner}/${name}` : name;
}

/** Git reports its own folder as the main worktree of a submodule or a separate git dir. */
function findRoot(
  { commonDir }: GitFolders,
  main: WorktreeEntry | undefined,
  config: GitConfig,
  start: string,
): string {
  if (main?.isBare) {
    const isHidden = basename(commonDir).startsWith('.');
    return isHidden ? dirname(commonDir) : commonDir;
  }
  const configured = configValue(config, 'core.worktree');
  if (configured) return realPath(resolve(commonDir, configured));
  const pointing = folderPointingAt(commonDir, start);
  if (pointing) return pointing;
  if (main && main.path !== commonDir) return realPath(main.path);
  // Git keeps no way back from a separate git dir, so lwt uses what it saw on an earlier visit.
  const seen = knownRepositories().find((known) => known.commonDir === commonDir);
  return (seen && folderPointingAt(commonDir, seen.path)) ?? commonDir;
}

function checkedFolder(folder: string): string {
  const path = absolutePath(folder);
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
  const known = repositoryNamed(folder);
  if (known) return known.path;
  throw new LwtError('not_a_repository', `${path} is not a folder`, {
    hint: 'Name a folder inside a git repository, or a repository that lwt has seen.',
  });
}
