import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { adminFoldersByPath } from '../../git/admin-folders.ts';
import { readPatch } from '../../git/diff.ts';
import { blobIdOf, isUntracked, objectIds } from '../../git/file-versions.ts';
import type { FilePatch } from '../../git/patch.ts';
import { newLines, parsePatch } from '../../git/patch.ts';
import { isTemporaryWorktree } from '../../git/temporary-worktree.ts';
import type { ForkPoints } from '../../storage/fork-points.ts';
import { entryAt } from '../../system/files.ts';

/** How another worktree has changed a file since its base, uncommitted work included. */
export interface ChangeElsewhere {
  name: string;
  path: string;
  change: FilePatch['change'];
  /** The first and last line of each change, as that worktree has the file. A removal has the line before it. */
  lines: [number, number][];
}

interface Question {
  commonDir: string;
  /** The worktree that asks, and the file's path in it. */
  own: string;
  file: string;
  /** For a reader in a hurry: stop at this many, and pass over what the asking worktree has committed too. */
  enough?: number;
  signal?: AbortSignal;
}

const PROCESS_LIMIT = 4;

/** One process rules most worktrees out, by the file's id. Git gives every answer of "changed". */
export async function changedElsewhere(
  { commonDir, own, file, enough, signal }: Question,
  { ref, forks }: ForkPoints,
): Promise<ChangeElsewhere[]> {
  if (file.includes('\n')) throw new LwtError('usage', 'A path with a line break cannot be looked up');
  const all = worktreeFolders(commonDir);
  const others = all.filter(({ path }) => path !== own && existsSync(join(path, '.git')));
  const ownHead = all.find(({ path }) => path === own)?.headRef ?? ref;
  const asked = others.flatMap(({ id, headRef }) => [
    headRef,
    `${headRef}:${file}`,
    `${forks[id]?.since ?? ref}:${file}`,
  ]);
  const [landed, committedHere, ...ids] = await objectIds(
    { commonDir },
    [`${ref}:${file}`, `${ownHead}:${file}`, ...asked],
    { signal },
  );
  const suspects = others.flatMap(({ id, path }, at) => {
    const [head = '', committed, atFork] = ids.slice(3 * at);
    const now = blobIdOf(join(path, file), head);
    const isNews = head !== '' && now !== atFork && now !== landed && !(enough && now === committedHere);
    const since = forks[id]?.head === head ? [forks[id].since] : ['--merge-base', ref];
    return isNews
      ? {
          path,
          since,
          mayBeUntracked: !committed && now !== '',
          savedAt: entryAt(join(path, file))?.mtimeMs ?? 0,
        }
      : [];
  });
  const found: ChangeElsewhere[] = [];
  const waiting = suspects.sort((a, b) => b.savedAt - a.savedAt);
  while (waiting.length > 0 && found.length < (enough ?? Number.POSITIVE_INFINITY)) {
    const some = waiting.splice(0, enough ? enough - found.length : PROCESS_LIMIT);
    const changes = await Promise.all(
      some.map(async ({ path, since, mayBeUntracked }): Promise<ChangeElsewhere[]> => {
        const [place, name] = [{ path }, basename(path)];
        if (mayBeUntracked && (await isUntracked(place, file, { signal })))
          return [{ name, path, change: 'added', lines: [] }];
        const patch = await readPatch(place, ['diff-index', ...since, '--', file], {
          context: 0,
          signal,
          accept: [1, 128],
        });
        return parsePatch(patch)
          .filter((each) => each.path === file)
          .slice(0, 1)
          .map(({ change, hunks }) => ({
            name,
            path,
            change,
            lines: change === 'modified' ? hunks.map(newLines) : [],
          }));
      }),
    );
    found.push(...changes.flat());
  }
  return found;
}

/** `changed lines 3-5, 9`. */
export function changeInWords({ change, lines }: ChangeElsewhere, most = Number.POSITIVE_INFINITY): string {
  const ranges = lines.map(([first, last]) => (first === last ? String(first) : `${first}-${last}`));
  if (ranges.length === 0) return `${change === 'modified' ? 'changed' : change} it`;
  return `changed ${/^\d+$/.test(ranges.join()) ? 'line' : 'lines'} ${firstFew(ranges, most)}`;
}

function worktreeFolders(commonDir: string): { id: string; path: string; headRef: string }[] {
  const linked = [...adminFoldersByPath(commonDir)].flatMap(([path, [adminDir = '']]) => {
    const id = basename(adminDir);
    return isTemporaryWorktree({ commonDir }, { path }) ? [] : { id, path, headRef: `worktrees/${id}/HEAD` };
  });
  const hasMain = basename(commonDir) === '.git' && existsSync(join(commonDir, 'index'));
  return [
    ...(hasMain ? [{ id: '.', path: dirname(commonDir), headRef: 'main-worktree/HEAD' }] : []),
    ...linked,
  ];
}
