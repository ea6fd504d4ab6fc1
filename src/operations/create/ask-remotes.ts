import { explainError, LwtError } from '../../base/errors.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { remoteNames } from '../../git/config.ts';
import { isValidBranchName } from '../../git/refs.ts';
import { fetchRemotes, remoteTips } from '../../git/remotes.ts';
import { progressOf } from '../remote/remote.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';

const PATIENCE_MS = 5000;

/**
 * Fetches the remotes' branches of these names, each given as `feat` or `origin/feat`. A remote that does not answer
 * soon, or wants a password, is passed over with a notice.
 */
export async function fetchBranchesNamed(
  workspace: Workspace,
  names: readonly string[],
  ui: Ui,
): Promise<void> {
  const { repository, config } = workspace;
  if (config.isOffline || !config.settings.fetch_before_create) return;
  const remotes = remoteNames(repository.gitConfig).filter((remote) => !/^pr-\d+$/.test(remote));
  const ownerOf = (name: string): string | undefined =>
    remotes.find((remote) => name.startsWith(`${remote}/`));
  const known = await readBranches(repository);
  const answers = await Promise.all(
    remotes.map(async (remote) => {
      const wanted = names
        .flatMap((name) =>
          ownerOf(name) === remote ? name.slice(remote.length + 1) : ownerOf(name) ? [] : name,
        )
        .filter(isValidBranchName);
      return { remote, tips: wanted.length > 0 ? await ask(workspace, remote, wanted, ui) : [] };
    }),
  );
  for (const { remote, tips } of answers) {
    const news = tips.filter(
      ([name, commit]) => known.get(`refs/remotes/${remote}/${name}`)?.commit !== commit,
    );
    const refspecs = news.map(([name]) => `+${branchRef(name)}:refs/remotes/${remote}/${name}`);
    const isKnown = news.every(([name]) => known.has(`refs/remotes/${remote}/${name}`));
    if (news.length > 0) await fetchNews(workspace, remote, refspecs, isKnown, ui);
  }
}

/** An older copy of a branch will do. Without one, going on would make an unrelated branch of its name. */
async function fetchNews(
  workspace: Workspace,
  remote: string,
  refspecs: string[],
  hasOlderCopy: boolean,
  ui: Ui,
): Promise<void> {
  const signal = hasOlderCopy ? AbortSignal.any([ui.signal, AbortSignal.timeout(PATIENCE_MS)]) : ui.signal;
  const fetch = (...args: string[]): Promise<void> =>
    fetchRemotes(mainPath(workspace), { ...progressOf(ui), signal }, args);
  try {
    await fetch('--no-tags', '--', remote, ...refspecs).catch((error: unknown) =>
      // A branch that the remote has deleted can stand in the way of a new one below its name.
      /cannot lock ref/.test(explainError(error).details ?? '')
        ? fetch('--prune', '--', remote)
        : Promise.reject(error),
    );
  } catch (error) {
    if (ui.signal.aborted) throw error;
    const { code, message, details } = explainError(error);
    if (!hasOlderCopy)
      throw new LwtError(code, `${remote} has that branch, and it could not be fetched: ${message}`, {
        details,
        hint: 'Try again, or choose another name.',
      });
    ui.notice(`Fetching from ${remote} did not finish, so lwt goes by the last fetch.`);
  }
}

async function ask(
  workspace: Workspace,
  remote: string,
  names: string[],
  ui: Ui,
): Promise<[name: string, commit: string][]> {
  ui.progress(`Asking ${remote}`);
  const patience = AbortSignal.timeout(PATIENCE_MS);
  try {
    return await remoteTips(mainPath(workspace), remote, names, AbortSignal.any([ui.signal, patience]));
  } catch (error) {
    if (ui.signal.aborted) throw error;
    const reason = patience.aborted
      ? `it gave no answer in ${PATIENCE_MS / 1000} s`
      : explainError(error).message.replace(/^git \S+ failed: /, '');
    ui.notice(
      `${remote} could not be asked for ${names.join(' or ')}, so lwt goes by the last fetch: ${reason}`,
    );
    return [];
  }
}
