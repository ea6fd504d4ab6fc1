import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { isInside, nearestExistingFolder } from '../../base/paths.ts';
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
  /** For a reader in a hurry: stop at this many, and pass over what the asking worktree has in its own history. */
  enough?: number;
  signal?: AbortSignal;
}

interface WorktreeFolder {
  id: string;
  path: string;
  headRef: string;
}

interface Suspect {
  path: string;
  /** The arguments that name its base to git. */
  since: string[];
  mayBeUntracked: boolean;
}

const PROCESS_LIMIT = 4;

/** Times and ids rule most worktrees out. Git gives every answer of "changed". */
export async function changedElsewhere(question: Question, points: ForkPoints): Promise<ChangeElsewhere[]> {
  const { commonDir, own, file, enough = Number.POSITIVE_INFINITY } = question;
  if (file.includes('\n')) throw new LwtError('usage', 'A path with a line break cannot be looked up');
  const all = worktreeFolders(commonDir);
  const asker = question.enough ? all.find(({ path }) => path === own) : undefined;
  const known = [points.ref, ...(asker ? [asker.headRef, ...(points.forks[asker.id]?.inherited ?? [])] : [])];
  const waiting = all
    .flatMap((folder) => {
      // For a file that is absent, its folder tells when it may have gone.
      const touchedAt = entryAt(nearestExistingFolder(join(folder.path, file)))?.ctimeMs ?? 0;
      const wasChanged = points.forks[folder.id]?.paths?.some((path) => isInside(path, file)) ?? true;
      const isSuspect = folder.path !== own && (wasChanged || touchedAt >= (points.at ?? 0));
      return isSuspect && existsSync(join(folder.path, '.git')) ? { ...folder, touchedAt } : [];
    })
    .sort((a, b) => b.touchedAt - a.touchedAt);
  const found: ChangeElsewhere[] = [];
  for (let batch = 2 * enough; waiting.length > 0 && found.length < enough; batch *= 4) {
    const differing = await withAnotherVersion(question, points, known, waiting.splice(0, batch));
    while (differing.length > 0 && found.length < enough) {
      const some = differing.splice(0, Math.min(PROCESS_LIMIT, enough - found.length));
      found.push(...(await Promise.all(some.map((suspect) => askGit(question, suspect)))).flat());
    }
  }
  return found;
}

/** Those whose file is neither as at their fork nor as in a `known` commit. It takes one process. */
async function withAnotherVersion(
  { commonDir, file, signal }: Question,
  { ref, forks }: ForkPoints,
  known: string[],
  folders: WorktreeFolder[],
): Promise<Suspect[]> {
  const asked = folders.flatMap(({ id, headRef }) => [headRef, `${forks[id]?.since ?? ref}:${file}`]);
  const ids = await objectIds({ commonDir }, [...known.map((commit) => `${commit}:${file}`), ...asked], {
    signal,
  });
  const knownIds = ids.splice(0, known.length);
  return folders.flatMap(({ id, path }, at) => {
    const [head = '', atFork] = ids.slice(2 * at);
    const now = blobIdOf(join(path, file), head);
    const isNews = head !== '' && now !== atFork && !knownIds.includes(now);
    const since = forks[id]?.head === head ? [forks[id].since] : ['--merge-base', ref];
    return isNews ? { path, since, mayBeUntracked: !atFork && now !== '' } : [];
  });
}

async function askGit(
  { file, signal }: Question,
  { path, since, mayBeUntracked }: Suspect,
): Promise<ChangeElsewhere[]> {
  const name = basename(path);
  if (mayBeUntracked && (await isUntracked({ path }, file, { signal })))
    return [{ name, path, change: 'added', lines: [] }];
  const patch = await readPatch({ path }, ['diff-index', ...since, '--', file], {
    context: 0,
    signal,
    accept: [1, 128],
  });
  const { change, hunks = [] } = parsePatch(patch).find((each) => each.path === file) ?? {};
  return change ? [{ name, path, change, lines: change === 'modified' ? hunks.map(newLines) : [] }] : [];
}

/** `changed lines 3-5, 9`. */
export function changeInWords({ change, lines }: ChangeElsewhere, most = Number.POSITIVE_INFINITY): string {
  const ranges = lines.map(([first, last]) => (first === last ? String(first) : `${first}-${last}`));
  if (ranges.length === 0)
    return `${{ modified: 'changed', deleted: 'deleted or renamed', added: 'added', renamed: 'renamed' }[change]} it`;
  return `changed ${/^\d+$/.test(ranges.join()) ? 'line' : 'lines'} ${firstFew(ranges, most)}`;
}

function worktreeFolders(commonDir: string): WorktreeFolder[] {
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
