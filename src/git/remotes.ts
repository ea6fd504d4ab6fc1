import { LwtError } from '../base/errors.ts';
import { reflogForkPoint } from './ancestry.ts';
import { branchRef } from './branches.ts';
import { configValue, type GitConfig, remoteNames } from './config.ts';
import { type GitUi, runInteractiveGit } from './interactive.ts';
import { type Commit, commitsMissingFrom, readCommits } from './log.ts';
import { commitsKnowinglyHad, readReflog } from './reflog.ts';
import { type GitPlace, gitRecords } from './run.ts';

export interface PushTarget {
  /** A remote's name, or a URL. */
  remote: string;
  /** The branch's name there. */
  branch: string;
  hasUpstream: boolean;
}

const MOST_REMEMBERED = 500;
const MOST_COMPARED = 5000;

export async function fetchRemotes(
  cwd: string,
  ui: GitUi,
  what: readonly string[] = ['--all', '--prune'],
): Promise<void> {
  await runInteractiveGit(cwd, ['fetch', '--progress', ...what], ui);
}

/** Only if it is still at that commit. */
export async function deleteRemoteBranch(
  cwd: string,
  { remote, branch }: PushTarget,
  commit: string,
  ui: GitUi,
): Promise<void> {
  await runInteractiveGit(
    cwd,
    ['push', `--force-with-lease=${branchRef(branch)}:${commit}`, '--', remote, `:${branchRef(branch)}`],
    ui,
  );
}

/** Those of the branches that the remote has now. It never prompts. */
export async function remoteTips(
  cwd: string,
  remote: string,
  names: readonly string[],
  signal: AbortSignal,
): Promise<[name: string, commit: string][]> {
  const listed = await runInteractiveGit(
    cwd,
    ['ls-remote', '--heads', '--', remote, ...names.map(branchRef)],
    { signal },
    { SSH_ASKPASS_REQUIRE: 'never', GCM_INTERACTIVE: 'never' },
  );
  return [...listed.matchAll(/^(\w+)\trefs\/heads\/(.+)$/gm)].flatMap(([, commit = '', name = '']) =>
    names.includes(name) ? [[name, commit] as [string, string]] : [],
  );
}

/** Where a branch is pushed. One that tracks a shared branch of another name goes to its own name instead. */
export function pushTarget(config: GitConfig, branch: string, defaultBranch: string | undefined): PushTarget {
  const setting = (key: string): string | undefined => configValue(config, `branch.${branch}.${key}`);
  const tracked = setting('merge')?.replace(/^refs\/heads\//, '');
  const upstreamRemote = setting('remote') === '.' ? undefined : setting('remote');
  const remote =
    setting('pushremote') ??
    configValue(config, 'remote.pushdefault') ??
    upstreamRemote ??
    remoteNames(config)[0];
  if (!remote)
    throw new LwtError('not_found', 'This repository has no remote', {
      hint: 'Add one with git remote add.',
    });
  // Only a pull request's checkout names its push remote, and there the other name is the right one.
  const mayDiffer = setting('pushremote') !== undefined && !tracked?.startsWith('refs/');
  const isOwn = tracked !== undefined && upstreamRemote === remote && (tracked === branch || mayDiffer);
  const tracksElsewhere =
    upstreamRemote !== undefined && upstreamRemote !== remote && tracked !== defaultBranch;
  return { remote, branch: isOwn ? tracked : branch, hasUpstream: isOwn || tracksElsewhere };
}

/** With a `lease`, overwrites the remote branch, provided that it is still at that commit. */
export async function pushBranch(
  cwd: string,
  branch: string,
  target: PushTarget,
  ui: GitUi,
  lease?: string,
): Promise<void> {
  const destination = branchRef(target.branch);
  const flags = [
    ...(target.hasUpstream ? [] : ['--set-upstream']),
    ...(lease ? [`--force-with-lease=${destination}:${lease}`] : []),
  ];
  await runInteractiveGit(
    cwd,
    ['push', '--progress', ...flags, '--', target.remote, `${branchRef(branch)}:${destination}`],
    ui,
  );
}

/**
 * The commits of `tip` that the branch lacks, newest first: those that it once had, and the rest.
 * `--force-if-includes` asks much the same, but fails when the names differ, and counts a pull that was undone.
 */
export async function commitsOnceOurs(
  place: GitPlace,
  branch: string,
  tip: string,
): Promise<{ ours: Commit[]; theirs: Commit[] }> {
  const log = await readReflog(place, branchRef(branch), MOST_REMEMBERED);
  const past = commitsKnowinglyHad(log);
  const lacking = await readCommits(
    place,
    await commitsMissingFrom(place, tip, [branchRef(branch)], MOST_COMPARED),
  );
  const foreign = new Set(
    await commitsMissingFrom(place, tip, [branchRef(branch), ...new Set(past)], MOST_COMPARED),
  );
  // One that was picked onto the branch is as good as had.
  const copied =
    foreign.size > 0 && foreign.size < lacking.length
      ? await gitRecords(
          place,
          ['rev-list', '--right-only', '--cherry-mark', `${branchRef(branch)}...${tip}`, '--'],
          '\n',
        )
      : [];
  for (const line of copied) if (line.startsWith('=')) foreign.delete(line.slice(1));
  return {
    ours: lacking.filter(({ id }) => !foreign.has(id)),
    theirs: lacking.filter(({ id }) => foreign.has(id)),
  };
}

/** The branch's commits that somebody's forced push has taken off the remote, whether or not they were rebased since. */
export async function commitsWithdrawn(
  place: GitPlace,
  branch: string,
  trackingRef: string,
): Promise<Commit[]> {
  const log = await readReflog(place, trackingRef, MOST_REMEMBERED);
  const before = log.filter((_, position) => /: forced-update$/.test(log[position - 1]?.message ?? ''));
  const fork = await reflogForkPoint(place, trackingRef, branchRef(branch));
  const tips = [...before.map(({ commit }) => commit), ...(fork ? [fork] : [])];
  if (tips.length === 0) return [];
  const describe = async (heads: string[]): Promise<[id: string, authorship: string][]> => {
    const args = ['log', '--no-show-signature', `--max-count=${MOST_COMPARED}`, '--format=%H %at %ae %s'];
    const lines = await gitRecords(place, [...args, ...heads, `^${trackingRef}`, '--'], '\n');
    return lines.map((line) => [line.slice(0, line.indexOf(' ')), line.slice(line.indexOf(' '))]);
  };
  const removed = new Set((await describe(tips)).map(([, authorship]) => authorship));
  const own = removed.size > 0 ? await describe([branchRef(branch)]) : [];
  return readCommits(
    place,
    own.filter(([, authorship]) => removed.has(authorship)).map(([id]) => id),
  );
}

/** As after `git clone --bare`: fetching from these updates no branch. */
export function remotesWithoutRefspec(config: GitConfig): string[] {
  return remoteNames(config).filter((remote) => !config.has(`remote.${remote}.fetch`));
}

export function usualRefspec(remote: string): string {
  return `+refs/heads/*:refs/remotes/${remote}/*`;
}

export function refspecRemedy(remote: string): string {
  return `Run: git config remote.${remote}.fetch '${usualRefspec(remote)}'`;
}
