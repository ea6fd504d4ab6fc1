import { type GitPlace, gitRecords } from './run.ts';

export interface Branch {
  /** The full name, which a tag of the same name cannot shadow. */
  ref: string;
  /** `feat`, or `origin/feat`. */
  name: string;
  isRemote: boolean;
  commit: string;
  upstreamRef: string | null;
  /** For `origin/HEAD`, the ref it points at. */
  symbolicTarget: string | null;
}

/** Local and remote-tracking branches, by full name. */
export type Branches = ReadonlyMap<string, Branch>;

export async function readBranches(place: GitPlace): Promise<Branches> {
  const format = '--format=%(refname)%00%(objectname)%00%(upstream)%00%(symref)';
  const branches = new Map<string, Branch>();
  for (const line of await gitRecords(place, ['for-each-ref', format, 'refs/heads', 'refs/remotes'], '\n')) {
    const [ref = '', commit = '', upstreamRef, symbolicTarget] = line.split('\0');
    branches.set(ref, {
      ref,
      name: shortRefName(ref),
      isRemote: ref.startsWith('refs/remotes/'),
      commit,
      upstreamRef: upstreamRef || null,
      symbolicTarget: symbolicTarget || null,
    });
  }
  return branches;
}

export function branchRef(name: string): string {
  return `refs/heads/${name}`;
}

export function shortRefName(ref: string): string {
  return ref.replace(/^refs\/(heads|remotes|tags)\//, '');
}

/** Whether a local branch has that name, or a remote one with or without its remote's name in front. */
export function isBranchName(branches: Branches, name: string): boolean {
  return [...branches.values()].some(
    (branch) =>
      !branch.symbolicTarget &&
      (branch.name === name || (branch.isRemote && branch.name.replace(/^[^/]+\//, '') === name)),
  );
}
