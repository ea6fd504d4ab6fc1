import { LwtError } from '../base/errors.ts';
import { type Attendant, runAttendedGit } from './attended.ts';
import { branchRef } from './branches.ts';
import { configValue, type GitConfig, remoteNames } from './config.ts';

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

/** With `lease`, overwrites the remote branch only if it is still at that commit. */
export async function pushBranch(
  cwd: string,
  branch: string,
  target: PushTarget,
  attendant: Attendant,
  lease?: string,
): Promise<void> {
  const destination = branchRef(target.branch);
  const flags = [
    ...(target.hasUpstream ? [] : ['--set-upstream']),
    ...(lease ? [`--force-with-lease=${destination}:${lease}`] : []),
  ];
  await runAttendedGit(
    cwd,
    ['push', '--progress', ...flags, '--', target.remote, `${branchRef(branch)}:${destination}`],
    attendant,
  );
}
