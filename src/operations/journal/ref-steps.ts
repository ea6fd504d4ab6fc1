import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readTextIfPresent } from '../../base/paths.ts';
import { objectIdsIn } from '../../git/anchor.ts';
import { branchRef, readBranches, shortRefName } from '../../git/branches.ts';
import { adminDirOf } from '../../git/links.ts';
import { localValues, sectionConfig, setLocalValues } from '../../git/local-config.ts';
import { readHead, readRef, renameBranch, swapRef, writeHead } from '../../git/refs.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { writeAtomically } from '../../storage/atomic-write.ts';
import type { ConfigStep, HeadStep, RefStep, RenameBranchStep } from '../../storage/journal-format.ts';
import { branchNameProblem } from '../naming.ts';
import type { Repository } from '../open-repository.ts';
import type { Recorder, StepKind } from './step-context.ts';

export async function moveRef(journal: Recorder, step: Omit<RefStep, 'type'>, reason: string): Promise<void> {
  await journal.pin([step.from, step.to, ...objectIdsIn(step.reflog ?? '').reverse()]);
  journal.record({ type: 'ref', ...step });
  await swapRef(journal.repository, step.ref, step.from, step.to, reason);
}

/** With its upstream and its reflog, which undo brings back too. */
export async function deleteBranch(journal: Recorder, branch: string, tip: string): Promise<void> {
  const ref = branchRef(branch);
  const reflog = readTextIfPresent(join(journal.repository.commonDir, 'logs', ref));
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
  journal.record({ type: 'rename-branch', from, to });
  await renameBranch(journal.repository, from, to);
}

export async function moveHead(journal: Recorder, worktree: Worktree, to: string): Promise<void> {
  await journal.pin([worktree.head]);
  journal.record({
    type: 'head',
    worktreeId: worktree.id,
    from: await readHead(worktree),
    to,
    fromCommit: worktree.head,
    toCommit: await readRef(worktree, to),
  });
  await writeHead(worktree, to);
}

/** Why a branch of this name cannot be made again. */
export async function nameClash(
  repository: Repository,
  branch: string,
  except?: string,
): Promise<string | undefined> {
  return branchNameProblem(branch, await readBranches(repository), except);
}

export const refStep: StepKind<RefStep> = {
  async obstacle({ ref, from, to, holder }, { repository, worktrees, refs }) {
    const name = shortRefName(ref);
    const current = refs.has(ref) ? refs.get(ref) : await readRef(repository, ref);
    refs.set(ref, from);
    // A remote-tracking branch holds nobody's work, and moves with every fetch.
    if (current === from || ref.startsWith('refs/remotes/')) return undefined;
    if (current !== to)
      return to === null
        ? `a new branch ${name} exists`
        : `${name} has ${current ? 'moved' : 'been deleted'} since`;
    if (current === null) return nameClash(repository, name);
    const now = worktrees.find((worktree) => branchOf(worktree) === name);
    if (now?.operation) return `${now.label} is ${now.operation}`;
    const isElsewhere = now
      ? now.id !== holder
      : holder !== null && from !== null && worktrees.some(({ id }) => id === holder);
    return isElsewhere ? `${name} is no longer checked out where it was` : undefined;
  },
  async revert({ ref, from, to, reflog }, { repository }) {
    if ((await readRef(repository, ref)) === to) await swapRef(repository, ref, to, from, 'reset: lwt undo');
    if (reflog) writeAtomically(join(repository.commonDir, 'logs', ref), `${reflog}\n`, 0o644);
  },
};

export const configStep: StepKind<ConfigStep> = {
  obstacle: async () => undefined,
  async revert({ key, from }, { repository }) {
    await setLocalValues(repository, key, from);
  },
};

export const renameBranchStep: StepKind<RenameBranchStep> = {
  async obstacle({ from, to }, { repository }) {
    const [old, renamed] = await Promise.all([
      readRef(repository, branchRef(from)),
      readRef(repository, branchRef(to)),
    ]);
    if (old && renamed) return `a new branch ${from} exists`;
    if (renamed) return nameClash(repository, from, to);
    return old ? undefined : `the branch ${to} is gone`;
  },
  async revert({ from, to }, { repository }) {
    if (!(await readRef(repository, branchRef(from)))) await renameBranch(repository, to, from);
  },
};

export const headStep: StepKind<HeadStep> = {
  async obstacle({ worktreeId, from, to, fromCommit, toCommit }, { repository, worktrees }) {
    const worktree = worktrees.find(({ id }) => id === worktreeId);
    if (!worktree) return `the worktree ${worktreeId} is gone`;
    for (const [name, commit] of [
      [from, fromCommit],
      [to, toCommit],
    ] as const) {
      if ((await readRef(repository, name)) !== commit)
        return `${shortRefName(name)} has new commits, or is gone`;
    }
    const current = await readHead({ commonDir: worktree.adminDir });
    return current === to || current === from ? undefined : `${worktree.label} has switched branch since`;
  },
  async revert({ worktreeId, from }, { repository }) {
    const adminDir = adminDirOf(repository.commonDir, worktreeId);
    if (existsSync(adminDir)) await writeHead({ commonDir: adminDir }, from);
  },
};
