import * as v from 'valibot';
import { recordFile } from './record-file.ts';
import { repositoryDataPath } from './repository-folder.ts';
import { isRecord, readStored, requireWritable, type StoredFile, updateStored } from './stored-file.ts';

const text = v.optional(v.string());

/** What lwt knows about a worktree that git does not. */
export const metadataSchema = v.object({
  index: v.optional(v.number()),
  description: text,
  tags: v.optional(v.array(v.string())),
  icon: text,
  /** `#rrggbb`, a name or an index, as the user gave it. */
  color: text,
  isBold: v.optional(v.boolean()),
  /** Markdown. */
  note: text,
  /** A commit message that was written but not committed. */
  commitDraft: text,
  /** The branch that lwt made for it, and where that started. */
  created: v.optional(v.object({ branch: v.string(), commit: v.string() })),
  /** On the main checkout: the id of the worktree that it last swapped branches with. */
  swappedWith: text,
  /** The two branches of that swap. */
  swappedBranches: v.optional(v.array(v.nullable(v.string()))),
  /** When the note or a label last changed, in seconds since 1970. */
  updatedAt: v.optional(v.number()),
  /** Where its note was last read or written outside lwt, and a hash of each field there. */
  shared: v.optional(v.object({ place: v.string(), hashes: v.record(v.string(), v.string()) })),
});

export type Metadata = v.InferOutput<typeof metadataSchema>;

/** By worktree id. */
export type AllMetadata = Record<string, Metadata>;

export function readMetadata(commonDir: string): AllMetadata {
  return readStored(file(commonDir));
}

export function updateMetadata<Result>(
  commonDir: string,
  change: (all: AllMetadata) => Result,
): Promise<Result> {
  return updateStored(file(commonDir), change);
}

export function requireWritableMetadata(commonDir: string): void {
  requireWritable(file(commonDir));
}

function file(commonDir: string): StoredFile<AllMetadata> {
  return recordFile(
    repositoryDataPath(commonDir, 'worktrees.json'),
    (entry) => isRecord(entry) && v.is(metadataSchema, entry),
  );
}
