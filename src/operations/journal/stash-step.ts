import { readRef } from '../../git/refs.ts';
import type { Stash } from '../../git/stashes.ts';
import { dropStash, listStashes, storeStash } from '../../git/stashes.ts';
import { listWorktrees } from '../../git/worktrees.ts';
import type { StepOf } from '../../storage/journal-format.ts';
import type { Recorder, StepKind } from './step-context.ts';
import { mirrored } from './step-context.ts';
/** Its content is packed into the trash, so that `git gc` cannot take it while it is off the list. */
export async function setStashListed(
  journal: Recorder,
  { commit, message }: Pick<Stash, 'commit' | 'message'>,
  isListed: boolean,
): Promise<void> {
  await journal.pin([await readRef(journal.repository, `${commit}^`)]);
  await journal.pack([commit, `^${commit}^`]);
  const step: StepOf<'stash'> = { type: 'stash', commit, message, from: !isListed, to: isListed };
  journal.record(step);
  await stashStep.redo.run(step, journal);
}

export const stashStep: StepKind<StepOf<'stash'>> = mirrored<StepOf<'stash'>>({
  obstacle: async () => undefined,
  async run(step, { repository }) {
    const isListed = (await listStashes(repository)).some(({ commit }) => commit === step.commit);
    if (step.from && !isListed) await storeStash(repository, step);
    if (step.from || !isListed) return;
    // `git stash` runs only in a worktree, though the list is the whole repository's.
    const worktree = (await listWorktrees(repository)).find(({ isMissing }) => !isMissing);
    await dropStash(repository, worktree ?? repository, step.commit);
  },
});
