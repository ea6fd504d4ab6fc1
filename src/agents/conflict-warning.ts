import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { nearestExistingFolder } from '../base/paths.ts';
import { shortHash } from '../base/short-hash.ts';
import { foldersOf, worktreeAround } from '../git/pointers.ts';
import { stopAllGit } from '../git/run.ts';
import { changedElsewhere, changeInWords } from '../operations/radar/changed-elsewhere.ts';
import type { ForkPoints } from '../storage/fork-points.ts';
import { keepForkPoints, readForkPoints } from '../storage/fork-points.ts';
import type { HookInput } from './hook-input.ts';

/** The agent waits for its hook, so after this it goes on unwarned. */
const PATIENCE_MS = 2000;
const MOST_NAMED = 3;
const MOST_FILES = 5;
const MOST_RANGES = 8;

/** What the agent should know of the files that it edits. It hears of each file once in a session. */
export async function conflictWarning({ editedPaths, session }: HookInput): Promise<string> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  signal.addEventListener('abort', stopAllGit);
  const warnings = await Promise.all(
    editedPaths.slice(0, MOST_FILES).map((path) => warningAbout(path, session, signal).catch(() => [])),
  );
  const lines = warnings.flat();
  if (lines.length === 0) return '';
  return [
    ...lines,
    'Editing the same lines will cause a merge conflict. This is only a notice from lwt; the edit is not blocked.',
  ].join('\n');
}

async function warningAbout(path: string, session: string, signal: AbortSignal): Promise<string[]> {
  const home = worktreeAround(nearestExistingFolder(dirname(path)));
  if (!home) return [];
  const told = join(home.adminDir, 'lwt-warned', shortHash(`${session} ${path}`));
  if (existsSync(told)) return [];
  const { commonDir } = foldersOf(home.adminDir);
  const file = relative(home.path, path);
  const forks = readForkPoints(commonDir) ?? (await firstForkPoints(home.path));
  const changes = await changedElsewhere(
    { commonDir, own: home.path, file, enough: MOST_NAMED, signal },
    forks,
  );
  if (changes.length === 0) return [];
  mkdirSync(dirname(told), { recursive: true });
  // It fails if the hook of a parallel edit was quicker.
  writeFileSync(told, '', { flag: 'wx' });
  const named = changes.map(
    (change) => `${JSON.stringify(change.name)} ${changeInWords(change, MOST_RANGES)}`,
  );
  const more = changes.length === MOST_NAMED ? ' There may be more: lwt conflicts --file lists all.' : '';
  return [
    `Other git worktrees have unmerged changes to ${JSON.stringify(file)}: ${named.join('; ')}.${more}`,
  ];
}

async function firstForkPoints(folder: string): Promise<ForkPoints> {
  const [{ openRepository }, { findForkPoints }] = await Promise.all([
    import('../operations/repository/open-repository.ts'),
    import('../operations/radar/find-forks.ts'),
  ]);
  const opened = await openRepository(folder);
  const points = await findForkPoints(opened);
  keepForkPoints(opened.repository.commonDir, points);
  return points;
}
