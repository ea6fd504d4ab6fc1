import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { LwtError } from '../base/errors.ts';
import { memoizeLast } from '../base/memoize.ts';
import type { Config } from '../config/config.ts';
import type { Settings } from '../config/schema.ts';
import type { Worktree } from '../git/worktrees.ts';
import type { Workspace } from '../operations/repository/workspace.ts';
import type { WorktreeFacts } from '../operations/worktrees/survey.ts';
import { readJobs } from '../storage/jobs.ts';
import { pausedEntry } from '../storage/journal.ts';
import type { PendingSync } from '../storage/journal-format.ts';
import { journalFolder } from '../storage/journal-marker.ts';
import { readMetadata } from '../storage/metadata.ts';
import type { RepositorySlice, ViewSlice } from './state.ts';
import { getState, setState, store } from './store.ts';

export function noteIrreversible(what: string): void {
  setState({ lastIrreversible: { what, at: Date.now() } });
}

/** The journal is read only when its folder has changed. */
export function reloadPausedSync(): void {
  const { repository } = currentWorkspace();
  const changedAt = statSync(journalFolder(repository.commonDir), { throwIfNoEntry: false })?.mtimeMs;
  const pausedSync = pendingSyncOf(repository.commonDir, changedAt);
  if (!isDeepStrictEqual(pausedSync, getState().pausedSync)) setState({ pausedSync });
}

const pendingSyncOf = memoizeLast(
  (commonDir: string, _changedAt: number | undefined): PendingSync | undefined =>
    pausedEntry(commonDir)?.pending,
);

export function currentWorkspace(): Workspace {
  const { repository, worktrees, config } = getState();
  if (!repository || !config) throw new LwtError('not_a_repository', 'No repository is open');
  return { repository, worktrees, config };
}

/** Forgets everything about the repository that was on show. */
export function resetRepository(next: Partial<RepositorySlice>): void {
  const { size, colorDepth, hasLightBackground, bindings, messages, shownMessage, tasks, themeOverride } =
    getState();
  const kept = {
    size,
    colorDepth,
    hasLightBackground,
    bindings,
    messages,
    shownMessage,
    tasks,
    themeOverride,
  };
  setState({ ...store.getInitialState(), ...kept, now: Date.now() / 1000, ...next });
}

export function reloadMetadata(): void {
  const metadata = readMetadata(currentWorkspace().repository.commonDir);
  if (!isDeepStrictEqual(metadata, getState().metadata)) setState({ metadata });
}

export function reloadJobs(): void {
  const jobs = Object.fromEntries(getState().worktrees.map(({ id, adminDir }) => [id, readJobs(adminDir)]));
  if (!isDeepStrictEqual(jobs, getState().jobs)) setState({ jobs });
}

/** The order, layout and sizes that the user has switched to stay, unless it is those settings that changed. */
export function applyConfig(config: Config): void {
  const before = getState().config?.settings;
  const { sort_mode, layout, layout_sizes } = config.settings;
  setState({
    config,
    ...(sort_mode !== before?.sort_mode && { sortMode: sort_mode }),
    ...(!isDeepStrictEqual(layout_sizes, before?.layout_sizes) && { shares: sharesFrom(layout_sizes) }),
    ...(layout !== before?.layout && { layout }),
  });
}

function sharesFrom({
  worktrees,
  info,
  git_status,
  commit,
  notes,
  agent_sessions,
}: Settings['layout_sizes']): ViewSlice['shares'] {
  const status = (info ?? 30) + (git_status ?? 30) + (notes ?? 0) + (agent_sessions ?? 0);
  return {
    worktrees: worktrees && worktrees / 100,
    status: (info ?? git_status ?? commit ?? notes ?? agent_sessions) && status / (status + (commit ?? 30)),
  };
}

/** Keeps the objects of unchanged worktrees, so that an idle refresh draws nothing. */
export function setWorktrees(listed: Worktree[]): void {
  const { worktrees: before, facts } = getState();
  const byId = new Map(before.map((worktree) => [worktree.id, worktree]));
  const worktrees = listed.map((worktree) => {
    const previous = byId.get(worktree.id);
    return previous && isDeepStrictEqual(previous, worktree) ? previous : worktree;
  });
  if (worktrees.length === before.length && worktrees.every((worktree, index) => worktree === before[index]))
    return;
  const ids = new Set(worktrees.map(({ id }) => id));
  setState({ worktrees, facts: new Map([...facts].filter(([id]) => ids.has(id))) });
}

export function mergeFacts(updates: ReadonlyMap<string, WorktreeFacts>): void {
  const facts = new Map(getState().facts);
  let hasChanged = false;
  for (const [id, update] of updates) {
    const merged = { ...facts.get(id), ...update };
    if (isDeepStrictEqual(merged, facts.get(id))) continue;
    facts.set(id, merged);
    hasChanged = true;
  }
  if (hasChanged) setState({ facts, now: Date.now() / 1000 });
}
