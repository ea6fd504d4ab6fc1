import { join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { entryAt, fingerprint } from '../../system/files.ts';
import { fingerprintsOf, replaceFiles, sideFolder } from '../journal/files-step.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { requireFolder } from '../worktrees/find-worktree.ts';
import { findSharedFiles, keepLinksIgnored, placeSharedFiles } from './share-files.ts';

/** Brings the target's shared files up to date with the source's. Those it replaces go to the trash. */
export function updateSharedFiles(stale: Workspace, from: Worktree, to: Worktree, ui: Ui): Promise<string[]> {
  if (from.id === to.id)
    throw new LwtError('usage', 'The source and the target are the same worktree', {
      hint: 'Name two different ones.',
    });
  return transact(
    stale,
    'sync-files',
    `update shared files from ${from.label} to ${to.label}`,
    async (journal, workspace) => {
      const [source, target] = [
        requireFolder(sameWorktree(workspace, from)),
        requireFolder(sameWorktree(workspace, to)),
      ];
      const found = await findSharedFiles(workspace, source.path, target.path, ui);
      // Only a file replaces a file: a link on either side may lead to the other's content.
      const isWanted = (path: string): boolean =>
        !entryAt(join(target.path, path)) ||
        [source, target].every((each) => entryAt(join(each.path, path))?.isFile());
      const copies = [...fingerprintsOf(target.path, found.copies.filter(isWanted))].filter(
        ([path, content]) => fingerprint(source.path, path) !== content,
      );
      const links = found.links.filter((path) => !entryAt(join(target.path, path)));
      const files = new Map([...links.map((path) => [path, ''] as const), ...copies]);
      const paths = [...files.keys()];
      const write = (folder: string): Promise<void> =>
        placeSharedFiles({ copies: copies.map(([path]) => path), links }, source.path, folder);
      if (paths.length === 0) return paths;
      const step = await replaceFiles(journal, target, { files, write });
      if (step.before.fingerprints.some(Boolean))
        ui.notice(`The files that were replaced are in ${sideFolder(workspace.repository, step, 'before')}`);
      await keepLinksIgnored(workspace, links, source.path, target.path);
      return paths;
    },
  );
}
