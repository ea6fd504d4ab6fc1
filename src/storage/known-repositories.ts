import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { stateFolder } from '../base/user-folders.ts';
import { isRecord, readStored, type StoredFile, updateStoredOrWarn } from './stored-file.ts';

export interface KnownRepository {
  commonDir: string;
  /** The main worktree, or the bare repository. */
  path: string;
  name: string;
}

const MOST_REMEMBERED = 200;

/** Repositories that lwt has opened and that still exist, most recent first. */
export function knownRepositories(): KnownRepository[] {
  return readStored(file()).filter((known) => existsSync(known.commonDir) && existsSync(known.path));
}

/** By `owner/name`, its name, or its folder's. */
export function repositoryNamed(wanted: string): KnownRepository | undefined {
  const found = knownRepositories().filter(({ name, path }) =>
    [name, basename(name), basename(path)].includes(wanted),
  );
  const byFolder = found.filter(({ path }) => basename(path) === wanted);
  if (found.length <= 1 || byFolder.length === 1) return byFolder[0] ?? found[0];
  throw new LwtError('usage', `"${wanted}" matches ${found.length} repositories`, {
    hint: `Give the path of one: ${found.map(({ path }) => path).join(', ')}.`,
  });
}

export async function rememberRepository({ commonDir, path, name }: KnownRepository): Promise<void> {
  const [latest] = readStored(file());
  if (latest?.commonDir === commonDir && latest.path === path && latest.name === name) return;
  await updateStoredOrWarn(file(), (all) => {
    const others = all.filter((known) => known.commonDir !== commonDir).slice(0, MOST_REMEMBERED - 1);
    all.splice(0, all.length, { commonDir, path, name }, ...others);
  });
}

function file(): StoredFile<KnownRepository[]> {
  return {
    path: join(stateFolder(), 'repositories.json'),
    version: 1,
    empty: () => [],
    isValid: (data): data is KnownRepository[] => Array.isArray(data) && data.every(isKnownRepository),
  };
}

function isKnownRepository(value: unknown): boolean {
  return (
    isRecord(value) && [value.commonDir, value.path, value.name].every((field) => typeof field === 'string')
  );
}
