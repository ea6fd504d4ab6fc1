import { isTextList, recordFile, userStatePath } from './record-file.ts';
import { readStored, type StoredFile, updateStoredOrWarn } from './stored-file.ts';

type HistoryKind = 'commands' | 'palette';

const MOST_ENTRIES = 100;

/** Most recent first. */
export function readHistory(kind: HistoryKind, commonDir: string): string[] {
  return readStored(file(kind))[commonDir] ?? [];
}

export function addToHistory(kind: HistoryKind, commonDir: string, entry: string): Promise<void> {
  return updateStoredOrWarn(file(kind), (all) => {
    all[commonDir] = [...new Set([entry, ...(all[commonDir] ?? [])])].slice(0, MOST_ENTRIES);
  });
}

/** Puts entries behind those that are there. */
export function addOlderHistory(
  kind: HistoryKind,
  commonDir: string,
  entries: readonly string[],
): Promise<void> {
  return updateStoredOrWarn(file(kind), (all) => {
    all[commonDir] = [...new Set([...(all[commonDir] ?? []), ...entries])].slice(0, MOST_ENTRIES);
  });
}

function file(kind: HistoryKind): StoredFile<Record<string, string[]>> {
  return recordFile(userStatePath('history', `${kind}.json`), isTextList);
}
