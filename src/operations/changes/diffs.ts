import { LwtError } from '../../base/errors.ts';
import { isAncestor, mergeBase } from '../../git/ancestry.ts';
import type { PatchOptions } from '../../git/diff.ts';
import {
  changedFilePatches,
  describeCommit,
  type FileChange,
  type PatchPart,
  treeChanges,
  treePatch,
} from '../../git/diff.ts';
import { pathsBetween } from '../../git/index-entries.ts';
import { emptyTree } from '../../git/merge-in-memory.ts';
import { DEEPEN, isShallow } from '../../git/predict.ts';
import type { GitPlace } from '../../git/run.ts';
import { withScratchObjects } from '../../git/scratch-objects.ts';
import { snapshotTree } from '../../git/snapshot.ts';
import type { Stash } from '../../git/stashes.ts';
import { stashContent } from '../../git/stashes.ts';
import { type ChangedFile, readStatus, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Environment } from '../../system/environment.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from '../stack/base-of.ts';
import { staleInheritance } from '../stack/inheritance.ts';
import { requireFolder } from '../worktrees/find-worktree.ts';

export interface Diff {
  /** Lines to show above the files, such as a commit's message. */
  preamble: string[];
  parts: PatchPart[];
  /** Every changed path, where some may have been left out of `parts` for their size or number. */
  allPaths: string[];
}

export interface DiffOptions extends PatchOptions {
  /** Only these, of those that the source covers. */
  paths?: readonly string[];
  /** Instead of `max_untracked_diffs`. Those left out are then not mentioned. */
  mostUntracked?: number;
}

/** Something that can be shown as a diff, and read again when it has changed. */
export interface DiffSource {
  title: string;
  /** Its lines can be staged, unstaged and discarded. */
  isUncommitted?: boolean;
  /** The worktree whose version is the old side. */
  against?: Worktree;
  /** What to give `git diff` for the same changes, where that can be said. */
  revisions?: readonly string[];
  read(options?: DiffOptions): Promise<Diff>;
}

/** `known` are the files to cover, from a status that the caller has just seen. Without it, all are. */
export function changesSource(
  { config }: Workspace,
  worktree: Worktree,
  title: string,
  known?: readonly ChangedFile[],
): DiffSource {
  return {
    title,
    isUncommitted: true,
    revisions: [],
    async read({ paths, mostUntracked, ...options } = {}) {
      const all = known ?? (await readStatus(worktree.path, { signal: options.signal })).files;
      const files = paths ? all.filter(({ path }) => paths.includes(path)) : all;
      const most =
        paths || files.length === 1 ? files.length : (mostUntracked ?? config.settings.max_untracked_diffs);
      const parts = await changedFilePatches(worktree, files, most, options);
      const hidden =
        files.filter(({ unstaged }) => unstaged === '?').length -
        parts.filter(({ side }) => side === 'untracked').length;
      const preamble =
        hidden > 0 && mostUntracked === undefined
          ? [`Untracked files or repositories not shown: ${hidden}.`]
          : [];
      return { parts, preamble, allPaths: files.map(({ path }) => path) };
    },
  };
}

export function commitSource({ repository }: Workspace, commit: string, title: string): DiffSource {
  return {
    title,
    revisions: [`${commit}^..${commit}`],
    async read(options) {
      const { parent, byline, message } = await describeCommit(repository, commit, {
        signal: options?.signal,
      });
      const preamble = [`${commit.slice(0, 12)}  ${byline}`, '', ...message.split('\n')];
      return { ...(await treeDiff(repository, parent, commit, options)), preamble };
    },
  };
}

/** Everything that a worktree changed since it left its base or, with `against`, how it differs from that one. */
export function comparisonSource(workspace: Workspace, worktree: Worktree, against?: Worktree): DiffSource {
  return {
    title: against ? `${against.label} → ${worktree.label}` : `${worktree.label} since its base`,
    against,
    read: (options) =>
      withEnds(workspace, worktree, against, (from, to, env) =>
        treeDiff(workspace.repository, from, to, { ...options, env }),
      ),
  };
}

export function stashSource({ repository }: Workspace, { commit, message }: Stash): DiffSource {
  return {
    title: message,
    read: (options) =>
      withScratchObjects(repository.commonDir, async (env) => {
        const { base, tree } = await stashContent(repository, commit, env);
        return treeDiff(repository, base, tree, { ...options, env });
      }),
  };
}

export function comparisonChanges(
  workspace: Workspace,
  worktree: Worktree,
  against?: Worktree,
): Promise<FileChange[]> {
  return withEnds(workspace, worktree, against, (from, to, env) =>
    treeChanges(workspace.repository, from, to, { env }),
  );
}

/** A worktree's files as they are now, uncommitted and untracked ones included. */
export async function currentTree(worktree: Worktree, scratch: Environment): Promise<string> {
  const { files } = await readStatus(requireFolder(worktree).path);
  return files.length === 0 && worktree.head
    ? worktree.head
    : snapshotTree(worktree, touchedPaths(files), scratch);
}

export function wholePatch({ parts }: Diff): Buffer {
  return Buffer.concat(parts.map(({ patch }) => patch));
}

export async function treeDiff(
  place: GitPlace,
  from: string,
  to: string,
  { paths, ...options }: DiffOptions = {},
): Promise<Diff> {
  const patch = await treePatch(place, from, to, paths, options);
  const isCut = patch.length >= (options.maxBytes ?? Number.POSITIVE_INFINITY);
  const allPaths =
    isCut && !paths ? await pathsBetween(place, from, to, { env: options.env, signal: options.signal }) : [];
  return { preamble: [], parts: [{ patch }], allPaths };
}

function withEnds<Result>(
  workspace: Workspace,
  worktree: Worktree,
  against: Worktree | undefined,
  work: (from: string, to: string, env: Environment) => Promise<Result>,
): Promise<Result> {
  return withScratchObjects(workspace.repository.commonDir, async (env) => {
    const [from, to] = await Promise.all([
      against ? currentTree(against, env) : forkPoint(workspace, worktree),
      currentTree(worktree, env),
    ]);
    return work(from, to, env);
  });
}

/** Where a worktree's branch left its base. */
export async function forkPoint(workspace: OpenedRepository, worktree: Worktree): Promise<string> {
  const base = await baseOf(workspace, worktree);
  if (!base || !worktree.head) return emptyTree(workspace.repository);
  // The base's upstream counts too, or a local base that is behind would make others' commits look like ours.
  const fork = await mergeBase(
    workspace.repository,
    worktree.head,
    base.commit,
    ...(base.upstreamCommit ? [base.upstreamCommit] : []),
  );
  const inherited = await staleInheritance(workspace, worktree.branch ?? '', worktree.head, base.commit);
  if (fork) return inherited && (await isAncestor(worktree, fork, inherited.since)) ? inherited.since : fork;
  throw new LwtError('failed', `${worktree.label} has no commit in common with ${base.name}`, {
    hint: isShallow(workspace.repository) ? DEEPEN : 'Compare it with another worktree instead.',
  });
}
