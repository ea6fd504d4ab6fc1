import { recordFile } from './record-file.ts';
import { repositoryDataPath } from './repository-folder.ts';
import { readStored, updateStoredOrWarn } from './stored-file.ts';

const PROOF_MS = 86_400_000;

/** A clock that looks as if it has jumped past `time` is believed once it has been seen there twice, a day apart. */
export async function isClockTrusted(commonDir: string, time: number): Promise<boolean> {
  const file = recordFile<number>(repositoryDataPath(commonDir, 'clock.json'), Number.isFinite);
  const { doubtedAt = 0 } = readStored(file);
  const now = Date.now();
  if (doubtedAt >= time && doubtedAt <= now) return now - doubtedAt >= PROOF_MS;
  await updateStoredOrWarn(file, (clock) => Object.assign(clock, { doubtedAt: now }));
  return false;
}
