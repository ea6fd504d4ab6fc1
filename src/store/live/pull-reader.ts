import { debug } from '../../base/debug-log.ts';
import { type Check, isOpen, overallState, type PullRequest } from '../../forge/forge.ts';
import { fetchPulls, forgeOf } from '../../operations/pull-requests/pull-requests.ts';
import { readPullCache } from '../../storage/pull-cache.ts';
import { currentWorkspace } from '../repository.ts';
import { selectedWorktreeRow } from '../selectors/worktree-rows.ts';
import type { AppState } from '../state.ts';
import { getState, setState } from '../store.ts';
import { LatestRequest } from './latest-request.ts';

const CHECKS_KEPT_MS = 30_000;
const SETTLE_MS = 250;

/** On failure the last known pull requests stay, marked as old. */
export async function refreshPulls(signal?: AbortSignal): Promise<void> {
  const workspace = currentWorkspace();
  try {
    const knownPulls = await fetchPulls(workspace, await forgeOf(workspace, signal));
    if (getState().repository?.commonDir === workspace.repository.commonDir)
      setState({ knownPulls, arePullsCurrent: true, checks: new Map() });
  } catch (error) {
    setState({ arePullsCurrent: false });
    throw error;
  }
}

export function loadKnownPulls(): void {
  const { repository, config } = currentWorkspace();
  const isHidden = config.settings.disable_pr && !config.isOffline;
  setState({ knownPulls: isHidden ? undefined : readPullCache<PullRequest>(repository.commonDir) });
}

export function rememberChecks({ headCommit }: PullRequest, list: Check[]): void {
  setState({ checks: new Map(getState().checks).set(headCommit, { list, at: Date.now() }) });
}

/** Fetches the selected pull request's checks, once the user has asked for pull requests at all. */
export class ChecksReader {
  private readonly request = new LatestRequest();

  constructor(signal: AbortSignal) {
    const timer = setInterval(() => this.follow(getState()), CHECKS_KEPT_MS / 3);
    signal.addEventListener('abort', () => {
      clearInterval(timer);
      this.request.cancel();
    });
  }

  follow(state: AppState): void {
    const pull = state.arePullsCurrent ? selectedWorktreeRow(state)?.pull : undefined;
    if (!pull || !isOpen(pull)) {
      this.request.cancel();
      return;
    }
    const known = state.checks.get(pull.headCommit);
    const isRepeating =
      state.config?.settings.ci_auto_refresh && overallState(known?.list ?? []) === 'pending';
    const key = `${pull.headCommit} ${state.knownPulls?.fetchedAt} ${isRepeating ? known?.at : ''}`;
    if (known && Date.now() - known.at < CHECKS_KEPT_MS && !this.request.isFor(key)) return;
    this.request.start(key, (signal) => read(pull, signal).catch(debug), SETTLE_MS);
  }
}

async function read(pull: PullRequest, signal: AbortSignal): Promise<void> {
  rememberChecks(pull, await (await forgeOf(currentWorkspace(), signal)).checks(pull));
}
