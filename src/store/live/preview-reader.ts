import { join } from 'node:path';
import { explainError, isCancelled } from '../../base/errors.ts';
import { loadSyntaxColors } from '../../format/syntax.ts';
import { shortId } from '../../format/words.ts';
import type { ChangedFile } from '../../git/status.ts';
import { isDirty } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import {
  changesSource,
  commitSource,
  comparisonSource,
  type DiffSource,
} from '../../operations/changes/diffs.ts';
import type { Review } from '../../operations/changes/review.ts';
import { readReview } from '../../operations/changes/review.ts';
import { entryAt } from '../../system/files.ts';
import { currentWorkspace } from '../repository.ts';
import { selectedCommit } from '../selectors/log-rows.ts';
import { paneRects } from '../selectors/pane-layout.ts';
import { selectedStatusRow } from '../selectors/status-rows.ts';
import { selectedWorktreeRow } from '../selectors/worktree-rows.ts';
import type { AppState } from '../state.ts';
import { getState, setState } from '../store.ts';
import { LatestRequest } from './latest-request.ts';

const PREVIEW_BYTES = 100_000;
const PREVIEWED_FILES = 50;
const PREVIEWED_UNTRACKED = 8;
const EDIT_CHECK_MS = 1000;
const NO_DIFF: Review = { preamble: [], files: [] };

interface Previewed {
  /** Differs whenever the diff may. */
  key: string;
  worktree: Worktree;
  source: () => DiffSource;
}

/** Keeps the diff of the selected worktree, file or commit in the store, while there is room to show it. */
export class PreviewReader {
  readonly request = new LatestRequest();

  constructor(signal: AbortSignal) {
    // A further edit to a modified file does not change its status, so its time is looked at.
    const timer = setInterval(() => getState().isAway || this.follow(getState()), EDIT_CHECK_MS);
    signal.addEventListener('abort', () => {
      clearInterval(timer);
      this.request.cancel();
    });
  }

  follow(state: AppState): void {
    // These cover the whole screen.
    if (state.dialogs.some(({ kind }) => ['diff', 'conflict', 'radar', 'dashboard'].includes(kind))) return;
    const wanted = paneRects(state).preview && previewed(state);
    if (!wanted) {
      this.request.cancel();
      if (state.preview) setState({ preview: undefined });
      return;
    }
    this.request.start(wanted.key, async (signal) => {
      const source = wanted.source();
      const show = (review: Review, notice?: string): void => {
        const { preview, lists } = getState();
        const { preview: _scrolled, ...others } = lists;
        if (!signal.aborted)
          setState({
            preview: { title: source.title, review, notice },
            lists: preview?.title === source.title ? lists : others,
          });
      };
      try {
        const options = { signal, maxBytes: PREVIEW_BYTES, mostUntracked: PREVIEWED_UNTRACKED, yields: true };
        const review = await readReview(source, wanted.worktree, options);
        if (review.files.length > 0) await loadSyntaxColors();
        // Git gives no patch for a nested repository, or for a conflict in which one side lacks the file.
        if (review.files.some(({ extent }) => extent !== 'unread')) show(review);
        else
          show(
            { ...review, files: [] },
            review.files.length > 0 ? 'There are no lines to compare.' : 'No changes.',
          );
      } catch (error) {
        if (!isCancelled(error)) show(NO_DIFF, explainError(error).message);
      }
    });
  }
}

function previewed(state: AppState): Previewed | undefined {
  const { worktree, status, divergence, parent } = selectedWorktreeRow(state) ?? {};
  if (!worktree) return undefined;
  const ofCommit = (id: string, title: string): Previewed => ({
    key: id + title,
    worktree,
    source: () => commitSource(currentWorkspace(), id, title),
  });
  if (state.focus === 'log') {
    const commit = selectedCommit(state);
    return commit && ofCommit(commit.id, shortId(commit.id));
  }
  const row = state.focus === 'status' ? selectedStatusRow(state) : undefined;
  if (row) return ofChanges(worktree, row.path, row.files);
  if (status && isDirty(status)) return ofChanges(worktree, `${worktree.label}, uncommitted`, status.files);
  if (!status || !worktree.head || divergence === undefined) return undefined;
  if (!divergence?.ahead) return ofCommit(worktree.head, `${worktree.label}, last commit`);
  const key = [worktree.id, worktree.head, state.base?.commit, parent].join('\0');
  return { key, worktree, source: () => comparisonSource(currentWorkspace(), worktree) };
}

function ofChanges(worktree: Worktree, title: string, all: readonly ChangedFile[]): Previewed {
  const files = all.slice(0, PREVIEWED_FILES);
  const stamps = files.map(
    ({ path, staged, unstaged }) =>
      `${path}${staged}${unstaged}${entryAt(join(worktree.path, path))?.ctimeMs}`,
  );
  const key = [
    worktree.id,
    worktree.head,
    title,
    entryAt(join(worktree.adminDir, 'index'))?.ctimeMs,
    ...stamps,
  ].join('\0');
  return { key, worktree, source: () => changesSource(currentWorkspace(), worktree, title, files) };
}
