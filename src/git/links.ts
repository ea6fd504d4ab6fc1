import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { readTextIfPresent } from '../base/paths.ts';
import { writeAtomically } from '../storage/atomic-write.ts';
import { gitText, runGit } from './run.ts';
import { MAIN_WORKTREE_ID } from './worktrees.ts';

export function adminDirOf(commonDir: string, worktreeId: string): string {
  return worktreeId === MAIN_WORKTREE_ID ? commonDir : join(commonDir, 'worktrees', worktreeId);
}

/** Points a worktree and git's folder for it at each other, and its submodules likewise, after either has moved. */
export async function relink(path: string, adminDir: string): Promise<void> {
  const pointer = join(path, '.git');
  if (resolve(adminDir, readTextIfPresent(join(adminDir, 'gitdir')) ?? '') !== pointer)
    writeAtomically(join(adminDir, 'gitdir'), `${pointer}\n`, 0o644);
  if (!existsSync(path)) return;
  if (pointerTarget(path) !== adminDir) writeFileSync(pointer, `gitdir: ${adminDir}\n`);
  await relinkSubmodules(path, adminDir);
}

/** The git folder that a worktree's `.git` file names. */
export function pointerTarget(path: string): string | undefined {
  const target = readTextIfPresent(join(path, '.git'))?.replace(/^gitdir: /, '');
  return target && resolve(path, target);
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
