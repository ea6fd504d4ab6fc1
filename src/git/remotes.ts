import { LwtError } from '../base/errors.ts';
import { type Attendant, runAttendedGit } from './attended.ts';
import { branchRef } from './branches.ts';
import { configValue, type GitConfig, remoteNames } from './config.ts';
import { commitsMissingFrom } from './log.ts';
import { readRef } from './refs.ts';
import { gitRecords } from './run.ts';

export interface PushTarget {
  /** A remote's name, or a URL. */
  remote: string;
  /** The branch's name there. */
  branch: string;
  hasUpstream: boolean;
}

export async function fetchRemotes(
  cwd: string,
  attendant: Attendant,
  what: readonly string[] = ['--all', '--prune'],
): Promise<void> {
  await runAttendedGit(cwd, ['fetch', '--progress', ...what], attendant);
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

/** With a lease, overwrites the remote branch, but only commits that this branch once had itself. */
export async function pushBranch(
  cwd: string,
  branch: string,
  target: PushTarget,
  attendant: Attendant,
  hasLease = false,
): Promise<void> {
  const destination = branchRef(target.branch);
  const expected = hasLease
    ? await onceOurs(cwd, branch, `refs/remotes/${target.remote}/${target.branch}`)
    : null;
  const flags = [
    ...(target.hasUpstream ? [] : ['--set-upstream']),
    ...(expected ? [`--force-with-lease=${destination}:${expected}`] : []),
  ];
  await runAttendedGit(
    cwd,
    ['push', '--progress', ...flags, '--', target.remote, `${branchRef(branch)}:${destination}`],
    attendant,
  );
}

/** The remote branch's tip, if ours once contained it. `--force-if-includes` asks the same, but fails when the names differ. */
async function onceOurs(path: string, branch: string, trackingRef: string): Promise<string | null> {
  const tip = await readRef({ path }, trackingRef);
  if (!tip) return null;
  const past = await gitRecords(
    { path },
    ['rev-list', '--walk-reflogs', '--max-count=200', branchRef(branch), '--'],
    '\n',
  );
  return (await commitsMissingFrom({ path }, tip, [branchRef(branch), ...past], 1)).length === 0 ? tip : null;
}
