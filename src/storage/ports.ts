import { recordFile, userStatePath } from './record-file.ts';
import { readStored, type StoredFile, updateStored } from './stored-file.ts';

/** The first port of each worktree's block, by git's folder for the worktree. Shared by all repositories. */
export type Ports = Record<string, number>;

export function readPorts(): Ports {
  return readStored(file());
}

export function updatePorts<Result>(change: (ports: Ports) => Result): Promise<Result> {
  return updateStored(file(), change);
}

function file(): StoredFile<Ports> {
  return recordFile(userStatePath('ports.json'), Number.isInteger);
}
