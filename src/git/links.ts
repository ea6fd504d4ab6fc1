import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { readTextIfPresent } from '../base/paths.ts';
import { writeAtomically } from '../storage/atomic-write.ts';
import { pointerTarget } from './pointers.ts';
import { gitText, runGit } from './run.ts';
import { MAIN_WORKTREE_ID } from './worktrees.ts';

export function adminDirOf(commonDir: string, worktreeId: string): string {
  return worktreeId === MAIN_WORKTREE_ID ? commonDir : join(commonDir, 'worktrees', worktreeId);
}

/**
 * Points a worktree and git's folder for it at each other, and its submodules likewise, after either has moved.
 * Links that were relative stay so. `folder` is where the files are, if they have yet to be moved to `path`.
 */
export async function relink(path: string, adminDir: string, folder = path): Promise<void> {
  const pointer = join(path, '.git');
  const recorded = readTextIfPresent(join(adminDir, 'gitdir')) ?? '/';
  const link = (from: string, to: string): string => (isAbsolute(recorded) ? to : relative(from, to));
  if (resolve(adminDir, recorded) !== pointer)
    writeAtomically(join(adminDir, 'gitdir'), `${link(adminDir, pointer)}\n`, 0o644);
  if (!existsSync(folder)) return;
  if (folder !== path || pointerTarget(path) !== adminDir)
    writeFileSync(join(folder, '.git'), `gitdir: ${link(path, adminDir)}\n`);
  if (folder === path) await relinkSubmodules(path, adminDir);
}

/** Where a worktree is that was moved along with the repository, being inside or beside it. */
export function findMovedFolder({ path, adminDir }: { path: string; adminDir: string }): string | undefined {
  const root = dirname(dirname(dirname(adminDir)));
  const parts = path.split('/');
  const candidates = [root, dirname(root)].flatMap((folder) =>
    parts.map((_, start) => join(folder, ...parts.slice(start))),
  );
  return candidates.find((candidate) => {
    const target = pointerTarget(candidate);
    return target?.endsWith(`/worktrees/${basename(adminDir)}`) && !existsSync(target);
  });
}

/** Each submodule's name and path. */
export async function declaredSubmodules(path: string): Promise<[name: string, path: string][]> {
  if (!existsSync(join(path, '.gitmodules'))) return [];
  const args = [
    'config',
    '--file',
    join(path, '.gitmodules'),
    '-z',
    '--get-regexp',
    '^submodule\\..*\\.path$',
  ];
  const listed = await gitText({ path: '/' }, args, { accept: 'any' });
  const pairs = [...listed.matchAll(/submodule\.([^\n]+)\.path\n([^\0]+)\0/g)].map(
    ([, name = '', inner = '']): [string, string] => [name, inner],
  );
  // The file comes with the repository, and could name places outside it.
  return pairs.filter((pair) => pair.every((part) => !/^\/|(^|\/)\.\.(\/|$)/.test(part)));
}

function hasSubmodules(adminDir: string): boolean {
  return existsSync(join(adminDir, 'modules')) && readdirSync(join(adminDir, 'modules')).length > 0;
}

// Their links are relative, and `git worktree move` and `repair` leave them broken.
async function relinkSubmodules(path: string, gitDir: string): Promise<void> {
  if (!hasSubmodules(gitDir)) return;
  for (const [name, inner] of await declaredSubmodules(path)) {
    const [folder, moduleDir] = [join(path, inner), join(gitDir, 'modules', name)];
    if (!pointerTarget(folder) || !existsSync(moduleDir)) continue;
    writeFileSync(join(folder, '.git'), `gitdir: ${relative(folder, moduleDir)}\n`);
    await runGit({ path: '/' }, [
      'config',
      '--file',
      join(moduleDir, 'config'),
      'core.worktree',
      relative(moduleDir, folder),
    ]);
    await relinkSubmodules(folder, moduleDir);
  }
}
