import { LwtError } from '../../base/errors.ts';
import { readBranches } from '../../git/branches.ts';
import { ignoredEntries } from '../../git/ignored.ts';
import { packObjects } from '../../git/kept-objects.ts';
import { commitsMissingFrom } from '../../git/log.ts';
import { throwawayCommit } from '../../git/merge-in-memory.ts';
import { commitAt } from '../../git/reflog.ts';
import { readRef, resolveCommit } from '../../git/refs.ts';
import { withScratchObjects } from '../../git/scratch-objects.ts';
import { snapshotTree } from '../../git/snapshot.ts';
import { readStatus, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Checkpoint } from '../../storage/checkpoints.ts';
import { addCheckpoint, checkpointLock, readCheckpoints } from '../../storage/checkpoints.ts';
import { withLock } from '../../storage/lock.ts';
import type { DiffSource } from '../changes/diffs.ts';
import { treeDiff } from '../changes/diffs.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import { recordedBase } from '../stack/stack.ts';
import { requireFolder } from '../worktrees/find-worktree.ts';

/** On a default branch that has no upstream, where nothing else tells which commits will last. */
const COMMITS_KEPT = 30;
const MOST_IGNORED = 2000;

export interface Turn {
  agent?: string;
  task?: string;
  startedAt?: number;
}

/** Touches neither the worktree nor any ref. Where nothing has changed since the last one, it resolves with that. */
export function saveCheckpoint(
  workspace: Workspace,
  seen: Worktree,
  { agent, task, startedAt }: Turn = {},
): Promise<Checkpoint> {
  const { repository } = workspace;
  const { commonDir } = repository;
  return withLock(checkpointLock(requireFolder(seen).adminDir), () =>
    withScratchObjects(commonDir, async (env) => {
      const head = await readRef(seen, 'HEAD');
      if (!head)
        throw new LwtError('refused', `${seen.label} has no commit yet`, { hint: 'Make one first.' });
      const tree = await snapshotTree(seen, touchedPaths((await readStatus(seen.path)).files), env);
      const last = readCheckpoints(commonDir, seen.adminDir).at(-1);
      if (last?.tree === tree && last.head === head) return last;
      const before = last ? undefined : (startedAt && (await commitAt(seen, startedAt))) || head;
      const base = findDefaultBranch(repository, await readBranches(repository));
      // The branch's own commits are packed too, as a reset leaves them to `git gc`.
      const lasting =
        base && base.name !== seen.branch
          ? base.commit
          : (base?.upstreamCommit ?? (await resolveCommit(repository, `${head}~${COMMITS_KEPT}`)));
      const snapshot = await throwawayCommit(repository, tree, [head], { env });
      const ignored = (await ignoredEntries(seen)).slice(0, MOST_IGNORED);
      const facts = {
        tree,
        head,
        branch: seen.branch,
        before,
        base: recordedBase(repository.gitConfig, seen.branch ?? ''),
        ignored,
        agent,
        task,
      };
      return addCheckpoint(commonDir, seen.adminDir, facts, (folder) =>
        packObjects(repository, folder, [snapshot, ...(lasting ? [`^${lasting}`] : [])], env),
      );
    }),
  );
}

export function checkpointsOf({ repository }: Workspace, worktree: Worktree): Checkpoint[] {
  return readCheckpoints(repository.commonDir, worktree.adminDir);
}

/** By its number; the newest without one. */
export function findCheckpoint(
  workspace: Workspace,
  worktree: Worktree,
  typed: string | undefined,
): Checkpoint {
  const all = checkpointsOf(workspace, worktree);
  const found = typed === undefined ? all.at(-1) : all.find(({ number }) => String(number) === typed);
  if (found) return found;
  throw new LwtError(
    'not_found',
    `${worktree.label} has no checkpoint${typed === undefined ? 's' : ` "${typed}"`}`,
    {
      hint:
        all.length > 0
          ? `Choose from ${all[0]?.number} to ${all.at(-1)?.number}.`
          : 'Set agent_checkpoints to keep one at the end of each turn.',
    },
  );
}

/** What changed since the checkpoint before it. */
export function turnSource(workspace: Workspace, worktree: Worktree, checkpoint: Checkpoint): DiffSource {
  const { number, tree, head, before, agent, task, folder } = checkpoint;
  const previous = checkpointsOf(workspace, worktree).findLast((each) => each.number < number);
  const preamble = [
    ...(task ? [`${agent}: ${task}`] : []),
    ...(previous || before
      ? []
      : ['The checkpoint before it has expired, so this is what was uncommitted then.']),
  ];
  return {
    title: `${worktree.label}, checkpoint ${number}`,
    read: (options) =>
      withScratchObjects(
        workspace.repository.commonDir,
        async (env) => {
          const { repository } = workspace;
          const isRewritten =
            previous && (await commitsMissingFrom(repository, previous.head, [head], 1, { env })).length > 0;
          return {
            ...(await treeDiff(repository, previous?.tree ?? before ?? head, tree, { ...options, env })),
            preamble: isRewritten
              ? [
                  ...preamble,
                  'The branch was rebased or reset in between, and this includes what that changed.',
                ]
              : preamble,
          };
        },
        previous ? [folder, previous.folder] : [folder],
      ),
  };
}
