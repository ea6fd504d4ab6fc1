import { debug } from '../../base/debug-log.ts';
import { MAIN_WORKTREE_ID } from '../../git/worktrees.ts';

export interface GitChange {
  /** The worktree whose index or state changed, if the change belongs to one. */
  worktreeId: string | undefined;
  isIndexOnly: boolean;
  isAboutIgnoring?: boolean;
}

interface WatcherEvents {
  onChange: (change: GitChange) => void;
  onReady: () => void;
  /** Usually the system's limit on watches. */
  onBroken: () => void;
}

const PER_WORKTREE =
  /^(index|HEAD|lwt-jobs(\/.*\.state)?|locked|gitdir|MERGE_HEAD|MERGE_MSG|CHERRY_PICK_HEAD|REVERT_HEAD|BISECT_LOG|rebase-merge(\/msgnum)?|rebase-apply(\/next)?|sequencer|reftable(\/tables\.list)?)$/;
const SHARED =
  /^(|config|packed-refs|shallow|lwt(\/(worktrees\.json|journal|journal\/unfinished\.json))?|reftable(\/tables\.list)?|worktrees(\/[^/]+)?|logs(\/refs(\/stash)?)?|refs|refs\/(stash|heads|remotes)(\/.*)?)$/;

/** Watches the few of git's own files that tell of commits, staging and worktrees. */
export async function watchGitFolder(
  commonDir: string,
  events: WatcherEvents,
  signal: AbortSignal,
): Promise<void> {
  const { watch } = await import('chokidar');
  if (signal.aborted) return;
  const changeAt = (path: string): GitChange | undefined => classify(path.slice(commonDir.length + 1));
  const watcher = watch(commonDir, {
    ignored: (path) => !changeAt(path),
    ignoreInitial: true,
    atomic: false,
  });
  watcher.on('all', (_event, path) => {
    const change = changeAt(path);
    if (change) events.onChange(change);
  });
  watcher.on('ready', events.onReady);
  watcher.on('error', (error) => {
    debug(error);
    events.onBroken();
  });
  signal.addEventListener('abort', () => void watcher.close());
}

function classify(path: string): GitChange | undefined {
  if (path.endsWith('.lock')) return undefined;
  if (/^info(\/exclude)?$/.test(path))
    return { worktreeId: undefined, isIndexOnly: true, isAboutIgnoring: true };
  if (SHARED.test(path)) return { worktreeId: undefined, isIndexOnly: false };
  const [, worktreeId = MAIN_WORKTREE_ID, file = path] = /^worktrees\/([^/]+)\/(.+)$/.exec(path) ?? [];
  return PER_WORKTREE.test(file) ? { worktreeId, isIndexOnly: file === 'index' } : undefined;
}
