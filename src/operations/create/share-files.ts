import { existsSync, promises as fs } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside, nearestExistingFolder, readTextIfPresent, realPath } from '../../base/paths.ts';
import { addExclusion, ignoredAmong, ignoredFilesMatching, literalPattern } from '../../git/ignored.ts';
import { trackedPaths } from '../../git/index-entries.ts';
import { localValues } from '../../git/local-config.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { cloneFiles } from '../../system/clone-files.ts';
import { entryAt, liesPlainlyIn } from '../../system/files.ts';
import { findProgram } from '../../system/find-program.ts';
import { capture } from '../../system/process.ts';
import { PULL_NUMBER_KEY } from '../pull-requests/pull-requests.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';

/** Paths relative to the source. */
export interface SharedFiles {
  /** Files and links only. */
  copies: string[];
  /** Files or whole folders. */
  links: string[];
}

const INCLUDE_FILE = '.worktreeinclude';
const EDITOR_FOLDERS = ['.vscode', '.idea', '.cursor', '.claude'];

/** What `copy`, `symlink` and `.worktreeinclude` select: never a tracked file, another worktree, or anything outside. */
export async function findSharedFiles(
  { config, worktrees }: Workspace,
  source: string,
  target: string,
  ui: Ui,
): Promise<SharedFiles> {
  const { copy, symlink: linked, copy_exclude: excluded } = config.settings;
  const hasIncludeFile = entryAt(join(source, INCLUDE_FILE))?.isFile() === true;
  if (copy.length + linked.length === 0 && !hasIncludeFile) return { copies: [], links: [] };
  const tracked = new Set((await Promise.all([source, target].map((path) => trackedPaths({ path })))).flat());
  const others = [...worktrees.map(({ path }) => path), target].filter(
    (path) => path !== source && isInside(source, path),
  );
  const isForeign = (path: string): boolean =>
    /(^|\/)(\.git|\.lwt-trash)(\/|$)/.test(path) ||
    others.some((other) => isInside(other, join(source, path)));
  const isAllowed = (path: string): boolean =>
    !tracked.has(path) &&
    !isForeign(path) &&
    liesPlainlyIn(source, path) &&
    liesPlainlyIn(target, path) &&
    entryAt(nearestExistingFolder(dirname(join(target, path))))?.isDirectory() === true;
  const links = (await expand(linked, source, others, ui)).filter(
    (path) => isAllowed(path) && !others.some((other) => isInside(join(source, path), other)),
  );
  const selected = [
    ...(await expand(copy, source, others, ui)),
    ...(hasIncludeFile ? await ignoredFilesMatching(source, INCLUDE_FILE) : []),
  ];
  const isExcluded =
    excluded.length > 0
      ? (await import('picomatch')).default(excluded.flatMap(anywhereIfBare), { dot: true })
      : () => false;
  const copies = new Set<string>();
  const collect = async (path: string): Promise<void> => {
    if (!isAllowed(path) || links.includes(path) || isExcluded(path)) return;
    const entry = entryAt(join(source, path));
    if (entry?.isDirectory())
      for (const name of await fs.readdir(join(source, path))) await collect(`${path}/${name}`);
    else if (entry?.isFile() || entry?.isSymbolicLink()) copies.add(path);
  };
  for (const path of selected)
    if (!links.some((link) => isInside(link, path))) await collect(path.replace(/\/$/, ''));
  return {
    copies: [...copies],
    links: links.filter((path) => !links.some((link) => path.startsWith(`${link}/`))),
  };
}

/** As in `.gitignore`: a pattern without a slash matches at any depth, and a folder takes its content along. */
function anywhereIfBare(written: string): string[] {
  const pattern = written.replace(/\/$/, '');
  const placed = pattern.includes('/') ? pattern.replace(/^\.?\//, '') : `**/${pattern}`;
  return [placed, `${placed}/**`];
}

/** Creates what is absent, and overwrites nothing. Copies share blocks where the filesystem can. */
export async function placeSharedFiles(
  { copies, links }: SharedFiles,
  source: string,
  target: string,
  linksNothing = false,
): Promise<void> {
  const plain: string[] = [];
  for (const path of [...links, ...copies]) {
    const [from, to] = [join(source, path), join(target, path)];
    if (entryAt(to) || !liesPlainlyIn(target, path)) continue;
    await fs.mkdir(dirname(to), { recursive: true });
    if (links.includes(path) && linksNothing)
      await fs.cp(realPath(from), to, {
        recursive: true,
        verbatimSymlinks: true,
        mode: fs.constants.COPYFILE_FICLONE,
      });
    else if (links.includes(path)) await fs.symlink(realPath(from), to);
    else if (entryAt(from)?.isSymbolicLink()) await fs.symlink(await fs.readlink(from), to);
    else plain.push(path);
  }
  await cloneFiles(plain, source, target);
}

/** To git a link to a folder is a file, which a pattern such as `node_modules/` does not cover. */
export async function keepLinksIgnored(
  { repository }: Workspace,
  links: readonly string[],
  source: string,
  target: string,
): Promise<void> {
  const ignored = await ignoredAmong(source, links);
  const covered = await ignoredAmong(target, ignored);
  for (const path of ignored)
    if (!covered.includes(path)) addExclusion(repository.commonDir, literalPattern(path));
}

/** The built-in hook `link_topsymlinks`. */
export async function linkTopFiles(workspace: Workspace, worktree: Worktree, ui: Ui): Promise<void> {
  const [source, target] = [mainPath(workspace), worktree.path];
  const tracked = new Set(await trackedPaths({ path: source }));
  const entries = await fs.readdir(source, { withFileTypes: true });
  const links = entries
    .filter((entry) => (entry.isDirectory() ? EDITOR_FOLDERS.includes(entry.name) : !tracked.has(entry.name)))
    .map(({ name }) => name)
    .filter((name) => name !== '.git');
  await placeSharedFiles({ copies: [], links }, source, target);
  await keepLinksIgnored(workspace, links, source, target);
  if (!entryAt(join(target, 'tmp'))) await fs.mkdir(join(target, 'tmp'));
  if (existsSync(join(target, '.envrc')) && findProgram('direnv')) await allowOwnEnvrc(source, worktree, ui);
}

/** Only the file that the user has in the main worktree, and never beside a pull request's files, which it may run. */
async function allowOwnEnvrc(source: string, worktree: Worktree, ui: Ui): Promise<void> {
  const [own, found] = [source, worktree.path].map((folder) => readTextIfPresent(join(folder, '.envrc')));
  const isOfPull =
    (await localValues(worktree, `branch.${branchOf(worktree)}.${PULL_NUMBER_KEY}`)).length > 0;
  if (own !== undefined && own === found && !isOfPull)
    await capture(['direnv', 'allow'], { cwd: worktree.path });
  else ui.notice(`The .envrc in ${worktree.label} may not be yours. Read it, then run direnv allow there.`);
}

async function expand(patterns: readonly string[], cwd: string, others: string[], ui: Ui): Promise<string[]> {
  const leavesRepository = (pattern: string): boolean => /^[/~]|(^|[/{,])\.\.([/},]|$)/.test(pattern);
  for (const pattern of patterns.filter(leavesRepository))
    ui.notice(`The pattern ${pattern} leads outside the repository, and is ignored.`);
  const inside = patterns
    .filter((pattern) => !leavesRepository(pattern))
    .map((pattern) => pattern.replace(/\/$/, ''));
  if (inside.length === 0) return [];
  const { glob, escapePath } = await import('tinyglobby');
  const ignore = ['**/.git/**', ...others.map((path) => `${escapePath(path.slice(cwd.length + 1))}/**`)];
  const found = await glob(inside, {
    cwd,
    ignore,
    dot: true,
    onlyFiles: false,
    expandDirectories: false,
    followSymbolicLinks: false,
  });
  // The glob passes over links, and a shared file is often one.
  const named = inside.filter((pattern) => entryAt(join(cwd, pattern)));
  return [...new Set([...named, ...found.map((path) => path.replace(/\/$/, ''))])].filter(
    (path) => path !== '.' && path !== '',
  );
}
