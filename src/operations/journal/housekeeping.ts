import { debug } from '../../base/debug-log.ts';
import { journalIds, readEntry, unfinishedId } from '../../storage/journal.ts';
import { startDetached } from '../../system/process.ts';
import type { Workspace } from '../workspace.ts';

const DAY_MS = 86_400_000;

/** At each start: rolls back what a crash left half done. Costs one read when there is nothing. */
export async function recoverIfInterrupted(workspace: Workspace): Promise<Workspace> {
  if (unfinishedId(workspace.repository.commonDir) === undefined) return workspace;
  const { exclusively, reread } = await import('./transaction.ts');
  // If the lock is held, the entry belongs to an lwt that is still at work.
  return exclusively(workspace.repository, () => reread(workspace), 0).catch((error: unknown) => {
    debug(error);
    return workspace;
  });
}

/** The ids of entries that are older than `days` and that nobody is waiting to look at. */
export function expiredIds({ repository: { commonDir } }: Workspace, days: number): string[] {
  const cutoff = Date.now() - days * DAY_MS;
  const isSettled = (id: string): boolean =>
    /^(done|undone|failed|passed)$/.test(readEntry(commonDir, id)?.state ?? '');
  return journalIds(commonDir).filter((id) => Number(id) <= cutoff && isSettled(id));
}

/** Deleting can take minutes, so another process does it. */
export async function expireInBackground(workspace: Workspace): Promise<void> {
  const days = workspace.config.settings.trash_days;
  if (expiredIds(workspace, days).length === 0) return;
  const { root } = workspace.repository;
  await startDetached([
    process.execPath,
    process.argv[1] ?? '',
    'trash',
    'empty',
    '--older-than',
    String(days),
    '--yes',
    '--repo',
    root,
  ]).catch(debug);
}
