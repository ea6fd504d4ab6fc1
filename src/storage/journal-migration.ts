import { isRecord } from './stored-file.ts';

/** A fingerprint that no file has: such a file is judged by its index entry, or taken from the trash as it is. */
export const UNKNOWN_FINGERPRINT = '?';

/** An entry of version 1 in today's form. It is checked afterwards, so what is malformed stays so. */
export function fromVersion1(entry: unknown, savedAt: number): unknown {
  if (!isRecord(entry) || !Array.isArray(entry.steps)) return entry;
  return { ...entry, changedAt: Math.max(Number(entry.id), savedAt), steps: entry.steps.map(migrateStep) };
}

function migrateStep(step: unknown): unknown {
  if (!isRecord(step)) return step;
  if (step.type === 'add-worktree' && step.changes !== undefined)
    return { ...step, changes: [], changesDigest: step.changes };
  const { paths, existed, index, after } = step;
  if (step.type !== 'files' || !Array.isArray(paths) || !Array.isArray(existed)) return step;
  const wasThere = new Set(existed);
  const flags = { intendedToAdd: [], skipped: [], assumedUnchanged: [] };
  return {
    ...step,
    files: paths,
    before: { index, fingerprints: paths.map((path) => (wasThere.has(path) ? UNKNOWN_FINGERPRINT : '')) },
    // An unfinished step did not say what it would write, so whatever is there now counts as newer work.
    after: isRecord(after)
      ? { index: { ...flags, entries: after.entries }, fingerprints: after.fingerprints }
      : { index, fingerprints: paths.map((path) => (wasThere.has(path) ? '' : UNKNOWN_FINGERPRINT)) },
  };
}
