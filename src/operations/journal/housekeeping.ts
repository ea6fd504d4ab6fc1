import { advice } from '../../base/advice.ts';
import { warn } from '../../base/warnings.ts';
import { needsGitDir } from '../../git/run.ts';
import { checkpointFolders } from '../../storage/checkpoints.ts';
import { isClockTrusted } from '../../storage/clock-doubt.ts';
import { isUnfinished, journalIds, readEntry } from '../../storage/journal.ts';
import type { JournalEntry } from '../../storage/journal-format.ts';
import { unfinishedId } from '../../storage/journal-marker.ts';
import { isLocked } from '../../storage/lock.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { startLwt } from '../../system/start-lwt.ts';
import type { Workspace } from '../repository/workspace.ts';

const DAY_MS = 86_400_000;

/** For a start that only reads. Costs one stat when there is nothing. */
export function reportInterruption({ repository: { commonDir } }: Workspace): void {
  const id = unfinishedId(commonDir);
  // If the lock is held, the entry belongs to an lwt that is still at work.
  if (id === undefined || isLocked(repositoryDataPath(commonDir, 'operation.lock'))) return;
  const entry = readEntry(commonDir, id);
  if (!entry || !isUnfinished(entry)) return;
  const what = { undoing: 'The undo of ', redoing: 'The redo of ' }[entry.state as string] ?? '';
  warn(
    `${what}"${entry.title}" was interrupted. ${advice('undo')} ${entry.state === 'undoing' ? 'finishes it' : 'rolls it back'}.`,
  );
}

/** For a start that is going to change something, and has to see the repository whole. */
export async function recoverIfInterrupted(workspace: Workspace): Promise<Workspace> {
  if (unfinishedId(workspace.repository.commonDir) === undefined) return workspace;
  const { exclusively, reread } = await import('./transaction.ts');
  return exclusively(workspace.repository, () => reread(workspace));
}

/** The entries that last changed more than `days` ago and that nobody is waiting to look at. */
export function expiredEntries({ repository: { commonDir } }: Workspace, days: number): JournalEntry[] {
  const cutoff = Date.now() - days * DAY_MS;
  return journalIds(commonDir)
    .filter((id) => Number(id) <= cutoff || Number(id) > Date.now())
    .flatMap((id) => readEntry(commonDir, id) ?? [])
    .filter(({ state, changedAt }) => /^(done|undone|failed|passed)$/.test(state) && changedAt <= cutoff);
}

export function expiredCheckpoints(
  { repository }: Workspace,
  days: number,
): { folder: string; at: number }[] {
  return checkpointFolders(repository.commonDir).filter(({ at }) => at <= Date.now() - days * DAY_MS);
}

/** Deleting can take minutes, so another process does it. */
export async function expireInBackground(workspace: Workspace): Promise<void> {
  const days = workspace.config.settings.trash_days;
  const { root, commonDir } = workspace.repository;
  const expired = [
    ...expiredEntries(workspace, days).map(({ changedAt }) => changedAt),
    ...expiredCheckpoints(workspace, days).map(({ at }) => at),
  ];
  if (expired.length === 0) return;
  // Entries this far past expiry mean that lwt has not been run for long, or that the clock has jumped.
  const overdueSince = expired.map((time) => time + 2 * days * DAY_MS).filter((time) => time < Date.now());
  if (days > 0 && overdueSince.length > 0 && !(await isClockTrusted(commonDir, Math.max(...overdueSince))))
    return;
  const command = [
    'trash',
    'empty',
    '--older-than',
    String(days),
    '--yes',
    '--repo',
    needsGitDir(root) ? commonDir : root,
  ];
  await startLwt(command);
}
