import { join } from 'node:path';
import { explainError, isCancelled } from '../../base/errors.ts';
import { type DiffRow, diffRows } from '../../format/diff-rows.ts';
import { shortId } from '../../format/words.ts';
import { touchedPaths } from '../../git/status.ts';
import { changesSource, commitSource, type DiffSource } from '../../operations/changes/diffs.ts';
import { entryAt } from '../../system/files.ts';
import { currentWorkspace } from '../repository.ts';
import { selectedCommit } from '../selectors/log-rows.ts';
import { selectedStatusRow } from '../selectors/status-rows.ts';
import { selectedWorktree } from '../selectors/worktree-rows.ts';
import type { AppState } from '../state.ts';
import { getState, setState } from '../store.ts';
import { LatestRequest } from './latest-request.ts';

const PREVIEW_BYTES = 100_000;
const PREVIEWED_FILES = 50;
const EDIT_CHECK_MS = 1000;

/** Keeps the diff of the selected file or commit in the store, while one of those panes has the focus. */
export class PreviewReader {
  readonly request = new LatestRequest();

  constructor(signal: AbortSignal) {
    // A further edit to a modified file does not change its status, so its time is looked at.
    const timer = setInterval(() => this.follow(getState()), EDIT_CHECK_MS);
    signal.addEventListener('abort', () => {
      clearInterval(timer);
      this.request.cancel();
    });
  }

  follow(state: AppState): void {
    const wanted = previewed(state);
    if (!wanted) {
      this.request.cancel();
      if (state.preview) setState({ preview: undefined });
      return;
    }
    this.request.start(wanted.key, async (signal) => {
      const source = wanted.source();
      const show = (rows: DiffRow[]): void => {
        const { preview, lists } = getState();
        const { preview: _scrolled, ...others } = lists;
        setState({
          preview: { title: source.title, rows },
          lists: preview?.title === source.title ? lists : others,
        });
      };
      try {
        const rows = diffRows(await source.read({ signal, maxBytes: PREVIEW_BYTES }), PREVIEW_BYTES);
        if (!signal.aborted) show(rows);
      } catch (error) {
        if (!isCancelled(error)) show([{ key: '0', kind: 'note', text: explainError(error).message }]);
      }
    });
  }
}

function previewed(state: AppState): { key: string; source: () => DiffSource } | undefined {
  const worktree = selectedWorktree(state);
  const commit = state.focus === 'log' ? selectedCommit(state) : undefined;
  if (commit)
    return { key: commit.id, source: () => commitSource(currentWorkspace(), commit.id, shortId(commit.id)) };
  const row = state.focus === 'status' ? selectedStatusRow(state) : undefined;
  if (!row || !worktree) return undefined;
  const files = row.files.slice(0, PREVIEWED_FILES);
  const stamps = files.map(
    ({ path, staged, unstaged }) =>
      `${path}${staged}${unstaged}${entryAt(join(worktree.path, path))?.ctimeMs}`,
  );
  const key = [
    worktree.id,
    worktree.head,
    row.key,
    entryAt(join(worktree.adminDir, 'index'))?.ctimeMs,
    ...stamps,
  ].join('\0');
  return {
    key,
    source: () => changesSource(currentWorkspace(), worktree, row.path, touchedPaths(files), files),
  };
}
