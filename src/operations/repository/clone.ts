import { mkdirSync, readdirSync, rmdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { absolutePath, realPath } from '../../base/paths.ts';
import { cloneAsBare } from '../../git/clone.ts';
import { entryAt } from '../../system/files.ts';
import { folderName } from '../create/naming.ts';
import { progressOf } from '../remote/remote.ts';
import type { Ui } from '../ui.ts';

export interface Cloned {
  root: string;
  /** The first worktree; the root itself when the repository has no commits. */
  path: string;
  branch: string | null;
}

/** `DIR/.bare` holds the repository, `DIR/.git` points at it, and the default branch is checked out beside them. */
export async function cloneRepository(url: string, folder: string | undefined, ui: Ui): Promise<Cloned> {
  const root = realPath(
    absolutePath(folder ?? basename(url.replace(/\/*(\.git)?\/*$/, '').replace(/^.*:/, ''))),
  );
  const existing = entryAt(root);
  if (existing && (!existing.isDirectory() || readdirSync(root).length > 0)) {
    throw new LwtError('refused', `${root} already exists and is not empty`, {
      hint: 'Name another folder.',
    });
  }
  mkdirSync(root, { recursive: true });
  try {
    const branch = await cloneAsBare(
      entryAt(absolutePath(url)) ? absolutePath(url) : url,
      join(root, '.bare'),
      (name) => join(root, folderName(name)),
      progressOf(ui),
    );
    writeFileSync(join(root, '.git'), 'gitdir: ./.bare\n');
    return { root, branch, path: branch ? join(root, folderName(branch)) : root };
  } catch (error) {
    if (!existing && readdirSync(root).length === 0) rmdirSync(root);
    throw error;
  }
}
