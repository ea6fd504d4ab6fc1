import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { readTextIfPresent } from '../base/paths.ts';
import { shortHash } from '../base/short-hash.ts';
import { writeAtomically } from './atomic-write.ts';
import { repositoryDataPath } from './repository-folder.ts';
import { readStored } from './stored-file.ts';

// A checkpoint is a folder with a pack of git objects, to which no ref leads. Its name is TIME-OWNER-NUMBER.

const factsSchema = v.object({
  /** The files, uncommitted and untracked ones included. */
  tree: v.string(),
  head: v.string(),
  branch: v.nullable(v.string()),
  /** For a worktree's first: the commit that the turn began at. */
  before: v.optional(v.string()),
  /** In a stack: the parent's commit that the branch was based on. */
  base: v.optional(v.string()),
  /** The files and folders that git ignored. */
  ignored: v.array(v.string()),
  agent: v.optional(v.string()),
  task: v.optional(v.string()),
});

export type CheckpointFacts = v.InferOutput<typeof factsSchema>;

export interface Checkpoint extends CheckpointFacts {
  number: number;
  at: number;
  /** Git can read it as an object folder. */
  folder: string;
}

const VERSION = 1;
const FACTS_FILE = 'checkpoint.json';

/** Every worktree's, also those that are unfinished. */
export function checkpointFolders(
  commonDir: string,
): { folder: string; at: number; owner: string; number: number }[] {
  const root = repositoryDataPath(commonDir, 'checkpoints');
  return (existsSync(root) ? readdirSync(root) : []).flatMap((name) => {
    const [, at, owner = '', number] = /^(\d+)-(\w+)-(\d+)$/.exec(name) ?? [];
    return at ? { folder: join(root, name), at: Number(at), owner, number: Number(number) } : [];
  });
}

/** Oldest first. */
export function readCheckpoints(commonDir: string, adminDir: string): Checkpoint[] {
  const wanted = readTextIfPresent(ownerFile(adminDir));
  return checkpointFolders(commonDir)
    .filter(({ owner }) => owner === wanted)
    .flatMap(({ folder, at, number }) => {
      const facts = readStored<CheckpointFacts | undefined>({
        path: join(folder, FACTS_FILE),
        version: VERSION,
        empty: () => undefined,
        isValid: (data) => v.is(factsSchema, data),
      });
      return facts ? { ...facts, number, at, folder } : [];
    })
    .sort((a, b) => a.number - b.number);
}

/** It counts once `pack` has filled its folder. Call it with `checkpointLock`. */
export async function addCheckpoint(
  commonDir: string,
  adminDir: string,
  facts: CheckpointFacts,
  pack: (folder: string) => Promise<void>,
): Promise<Checkpoint> {
  if (!existsSync(ownerFile(adminDir)))
    writeAtomically(ownerFile(adminDir), shortHash(`${adminDir} ${Date.now()}`) + Date.now());
  const [at, owner] = [Date.now(), readTextIfPresent(ownerFile(adminDir))];
  const number =
    1 +
    Math.max(
      0,
      ...checkpointFolders(commonDir)
        .filter((each) => each.owner === owner)
        .map((each) => each.number),
    );
  const folder = repositoryDataPath(commonDir, 'checkpoints', `${at}-${owner}-${number}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  await pack(join(folder, 'pack'));
  writeAtomically(join(folder, FACTS_FILE), JSON.stringify({ version: VERSION, data: facts }));
  return { ...facts, number, at, folder };
}

export function checkpointLock(adminDir: string): string {
  return `${ownerFile(adminDir)}.lock`;
}

/** Git gives a removed worktree's id to the next of its name. This goes to the trash with the worktree instead. */
function ownerFile(adminDir: string): string {
  return join(adminDir, 'lwt-checkpoints');
}
