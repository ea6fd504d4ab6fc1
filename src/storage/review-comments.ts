import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import type { StoredFile } from './stored-file.ts';
import { readStored, updateStored } from './stored-file.ts';

const commentSchema = v.object({
  path: v.string(),
  /** The lines are numbered as in the old file, because all of them were removed. */
  isOld: v.boolean(),
  first: v.number(),
  last: v.number(),
  /** As the diff showed them, with their signs. */
  lines: v.array(v.string()),
  text: v.string(),
});

export type ReviewComment = v.InferOutput<typeof commentSchema>;

/** Those that have not been sent yet. */
export function readComments(adminDir: string): ReviewComment[] {
  return readStored(file(adminDir));
}

export function changeComments(
  adminDir: string,
  dropped: readonly ReviewComment[],
  added: readonly ReviewComment[] = [],
): Promise<ReviewComment[]> {
  return updateStored(file(adminDir), (all) => {
    all.splice(
      0,
      all.length,
      ...all.filter((kept) => !dropped.some((each) => isDeepStrictEqual(each, kept))),
      ...added,
    );
    return all.sort((a, b) => a.path.localeCompare(b.path) || a.first - b.first);
  });
}

function file(adminDir: string): StoredFile<ReviewComment[]> {
  return {
    path: join(adminDir, 'lwt-comments.json'),
    version: 1,
    empty: () => [],
    isValid: (data) => v.is(v.array(commentSchema), data),
  };
}
