import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { branchRef, readBranches, shortRefName } from '../../git/branches.ts';
import { objectIdsIn } from '../../git/kept-objects.ts';
import { adminDirOf } from '../../git/links.ts';
import { localValues, sectionConfig, setLocalValues } from '../../git/local-config.ts';
import { exportReflog, recreateBranch, UNDO_MESSAGE } from '../../git/reflog.ts';
import { readHead, readRef, renameBranch, swapRef, writeHead } from '../../git/refs.ts';
import { runGit } from '../../git/run.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { branchOf, listWorktrees } from '../../git/worktrees.ts';
import type { StepOf } from '../../storage/journal-format.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { branchNameProblem, diskIgnoresCase } from '../create/naming.ts';
import type { Repository } from '../repository/open-repository.ts';
import { foresee, mirrored, type Recorder, type StepKind } from './step-context.ts';

const HALFWAY = 'lwt-renaming-';

export async function moveRef(
  journal: Recorder,
  step: Omit<StepOf<'ref'>, 'type'>,
  reason: string,
): Promise<void> {
  await journal.pin([step.from, step.to, ...objectIdsIn(step.reflog ?? '')]);
  journal.record({ type: 'ref', ...step });
  await swapRef(journal.repository, step.ref, step.from, step.to, reason).catch(async (error: unknown) => {
    // The step was never taken, so it does not matter that somebody else has moved the branch since.
    if ((await readRef(journal.repository, step.ref)) === step.from) throw error;
    journal.entry.steps.pop();
    throw new NewerWork(`${shortRefName(step.ref)} has just been moved`);
  });
}

/** With its upstream and its reflog, which undo brings back too. */
export async function deleteBranch(journal: Recorder, branch: string, tip: string): Promise<void> {
  const ref = branchRef(branch);
  const reflog = await exportReflog(journal.repository.commonDir, ref);
  await moveRef(journal, { ref, from: tip, to: null, holder: null, reflog }, 'lwt: delete');
  const own = await sectionConfig(journal.repository, `branch.${branch}`);
  // The remote that lwt added for a fork's pull request goes with the branch that it pushes.
  const remote = own.find(([key]) => key.endsWith('.pushremote'))?.[1][0] ?? '';
  const ofFork = /^pr-\d+$/.test(remote) ? await sectionConfig(journal.repository, `remote.${remote}`) : [];
  const tracking = ofFork.find(([key]) => key.endsWith('.fetch'))?.[1][0]?.split(':')[1];
  const tracked = tracking && (await readRef(journal.repository, tracking));
  if (tracking && tracked)
    await moveRef(journal, { ref: tracking, from: tracked, to: null, holder: null }, 'lwt: delete');
  for (const [key] of [...own, ...ofFork]) await setConfig(journal, key, []);
}

export async function setConfig(journal: Recorder, key: string, values: string[]): Promise<void> {
  const from = await localValues(journal.repository, key);
  if (from.join('\0') === values.join('\0')) return;
  journal.record({ type: 'config', key, from, to: values });
  await setLocalValues(journal.repository, key, values);
}

export async function changeBranchName(journal: Recorder, from: string, to: string): Promise<void> {
  await journal.pin([await readRef(journal.repository, branchRef(from))]);
  // Where the disk ignores case, git takes the new name for one that exists. So it goes by way of a third.
  const stops = from.toLowerCase() === to.toLowerCase() ? [from, HALFWAY + journal.entry.id, to] : [from, to];
  for (const [position, next] of stops.slice(1).entries()) {
    const step = { type: 'rename-branch', from: stops[position] ?? from, to: next } as const;
    journal.record(step);
    await renameBranch(journal.repository, step.from, next);
  }
}

/** Why a branch of this name cannot be made again. */
export async function nameClash(
  repository: Repository,
  branch: string,
  except?: string,
): Promise<string | undefined> {
  return branchNameProblem(branch, await readBranches(repository), except, diskIgnoresCase(repository));
}

export const refStep: StepKind<StepOf<'ref'>> = mirrored<StepOf<'ref'>>({
  async obstacle({ ref, from, to, holder }, outlook) {
    const { repository, worktrees, refs } = outlook;
    const name = shortRefName(ref);
    const current = refs.has(ref) ? refs.get(ref) : await readRef(repository, ref);
    refs.set(ref, from);
    if (current === from || isRemoteTracking(ref)) return undefined;
    if (current !== to)
      return to === null
        ? `a new branch ${name} exists`
        : `${name} has ${current ? 'moved' : 'been deleted'} since`;
    if (current === null) return nameClash(repository, name);
    const now = worktrees.find((worktree) => branchOf(worktree) === name);
    if (now?.operation) return `${now.label} is ${now.operation}`;
    if (now) foresee(outlook, now.id, { head: from });
    const isElsewhere = now
      ? now.id !== holder
      : holder !== null && from !== null && worktrees.some(({ id }) => id === holder);
    return isElsewhere ? `${name} is no longer checked out where it was` : undefined;
  },
  async run({ ref, from, to, reflog }, { repository }) {
    const current = await readRef(repository, ref);
    if (current === from || (current !== to && isRemoteTracking(ref))) return;
    if (current !== to) throw new NewerWork(`${shortRefName(ref)} has just been moved`);
    if (from && to === null && reflog) await recreateBranch(repository.commonDir, ref, from, reflog);
    else await swapRef(repository, ref, to, from, UNDO_MESSAGE);
  },
});

export const configStep: StepKind<StepOf<'config'>> = mirrored<StepOf<'config'>>({
  obstacle: async () => undefined,
  async run({ key, from, to }, { repository }) {
    const now = await localValues(repository, key);
    // Values are written one at a time, so a crash can leave some of the old or the new. Any other value is a later edit.
    const isOurs = [from, to].some((side) => now.every((value, position) => side[position] === value));
    if (isOurs && now.join('\0') !== from.join('\0')) await setLocalValues(repository, key, from);
  },
});

export const renameBranchStep: StepKind<StepOf<'rename-branch'>> = mirrored<StepOf<'rename-branch'>>({
  async obstacle({ from, to }, { repository, refs }) {
    const foreseen = async (name: string): Promise<string | null | undefined> =>
      refs.has(branchRef(name))
        ? refs.get(branchRef(name))
        : (await readBranches(repository)).get(branchRef(name))?.commit;
    const [old, renamed] = [await foreseen(from), await foreseen(to)];

    if (old && renamed) return `a new branch ${from} exists`;
    if (renamed) refs.set(branchRef(from), renamed).set(branchRef(to), null);
    if (renamed) return to.startsWith(HALFWAY) ? undefined : nameClash(repository, from, to);
    return old ? undefined : `the branch ${to} is gone`;
  },
  async run({ from, to }, { repository }) {
    if (!(await readRef(repository, branchRef(from)))) await renameBranch(repository, to, from);
  },
});

export const headStep: StepKind<StepOf<'head'>> = mirrored<StepOf<'head'>>(
  {
    async obstacle({ worktreeId, from, to, fromCommit, toCommit }, outlook) {
      const { repository, worktrees, refs, returning } = outlook;
      if (returning.has(worktreeId)) return undefined;
      const worktree = worktrees.find(({ id }) => id === worktreeId);
      if (!worktree) return `the worktree ${worktreeId} is gone`;
      for (const [name, commit] of [
        [from, fromCommit],
        [to, toCommit],
      ] as const) {
        if ((refs.get(name) ?? (await readRef(repository, name))) !== commit)
          return `${shortRefName(name)} has new commits, or is gone`;
      }
      const current = worktree.branch === null ? worktree.head : branchRef(worktree.branch);
      if (current !== to && current !== from) return `${worktree.label} has new commits or another branch`;
      if (current === to && worktree.operation) return `${worktree.label} is ${worktree.operation}`;
      foresee(outlook, worktreeId, {
        head: fromCommit,
        branch: from === fromCommit ? null : shortRefName(from),
      });
      return undefined;
    },
    async run({ worktreeId, from, to, toCommit }, { repository }) {
      const place = { commonDir: adminDirOf(repository.commonDir, worktreeId) };
      const current = await readHead(place);
      if (current === from) return;
      if (current !== to || (await readRef(place, 'HEAD')) !== toCommit)
        throw new NewerWork(`the worktree ${worktreeId} has just been given a commit or another branch`);
      await writeHead(place, from);
    },
  },
  ({ fromCommit, toCommit }) => ({ fromCommit: toCommit, toCommit: fromCommit }),
);

/** Git's own checkout keeps the submodule's uncommitted work, or refuses. One that has moved on since is left. */
export const submoduleStep: StepKind<StepOf<'submodule'>> = mirrored<StepOf<'submodule'>>({
  obstacle: async () => undefined,
  async run({ worktreeId, path: inner, from, to }, { repository }) {
    const worktree = (await listWorktrees(repository)).find(({ id }) => id === worktreeId);
    const path = join(worktree?.path ?? '/', inner);
    if (!worktree || !existsSync(join(path, '.git')) || (await readHead({ path })) !== to) return;
    await runGit({ path }, ['checkout', '--quiet', '--no-overwrite-ignore', shortRefName(from), '--']);
  },
});

/** A remote-tracking branch holds no work of the user's, and every fetch may move it. */
function isRemoteTracking(ref: string): boolean {
  return ref.startsWith('refs/remotes/');
}

/** Notes a commit that git has just made in a worktree. Reversing it leaves the changes staged. */
export async function recordCommit(
  journal: Recorder,
  { id, branch }: Worktree,
  from: string | null,
  to: string,
): Promise<void> {
  await journal.pin([from, to]);
  journal.record(
    branch
      ? { type: 'ref', ref: branchRef(branch), from, to, holder: id }
      : { type: 'head', worktreeId: id, from: from ?? to, to, fromCommit: from, toCommit: to },
  );
}
