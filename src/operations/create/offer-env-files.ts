import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isCancelled } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { ignoredAmong } from '../../git/ignored.ts';
import { setLocalValues } from '../../git/local-config.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { hasHappened, noteHappened } from '../../storage/once.ts';
import { entryAt, holdsFile } from '../../system/files.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { placeSharedFiles } from './share-files.ts';

/** Where nothing is set to share files, offers the main worktree's ignored `.env*`. Without a terminal it says how, once. */
export async function offerEnvFiles(workspace: Workspace, worktree: Worktree, ui: Ui): Promise<void> {
  const { repository, config } = workspace;
  const source = mainPath(workspace);
  const isSetUp =
    config.origins.copy ?? config.origins.symlink ?? existsSync(join(source, '.worktreeinclude'));
  const topic = ui.terminal ? 'env-files' : 'env-files-hint';
  if (
    isSetUp ||
    !existsSync(source) ||
    hasHappened(repository.commonDir, topic) ||
    hasHappened(repository.commonDir, 'env-files')
  )
    return;
  const lacking = readdirSync(source).filter(
    (name) => name.startsWith('.env') && holdsFile(source, name) && !entryAt(join(worktree.path, name)),
  );
  const copies = lacking.length > 0 ? await ignoredAmong(source, lacking) : [];
  if (copies.length === 0) return;
  const title = `${worktree.label} lacks ${firstFew(copies)}`;
  if (!ui.terminal) {
    ui.notice(`${title}. To have such files copied, run: git config lw.copy '.env*'`);
    return noteHappened(repository.commonDir, topic);
  }
  const choices = [
    { label: 'Copy from the main worktree', key: 'y', value: 'once' },
    { label: 'Always copy .env* in this repository', key: 'a', value: 'always' },
    { label: 'No, and do not ask again', key: 'n', value: 'never' },
  ];
  const answer = await ui
    .ask({ title, choices })
    .catch((error: unknown) => (isCancelled(error) ? undefined : Promise.reject(error)));
  if (answer === 'never') await noteHappened(repository.commonDir, topic);
  if (answer === 'always') await setLocalValues(repository, 'lw.copy', ['.env*']);
  if (answer === 'once' || answer === 'always')
    await placeSharedFiles({ copies, links: [] }, source, worktree.path);
}
