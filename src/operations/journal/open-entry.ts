import { makeAnchor } from '../../git/anchor.ts';
import { setRef } from '../../git/refs.ts';
import { listWorktrees } from '../../git/worktrees.ts';
import { saveEntry } from '../../storage/journal.ts';
import type { EntryState, JournalEntry, Step } from '../../storage/journal-format.ts';
import type { Repository } from '../open-repository.ts';
import { filesStep } from './files-step.ts';
import { configStep, headStep, refStep, renameBranchStep } from './ref-steps.ts';
import type { Outlook, Recorder, StepKind } from './step-context.ts';
import { trashStep } from './trash-step.ts';
import { addWorktreeStep, lockStep, moveStep } from './worktree-steps.ts';

const KINDS: { [Type in Step['type']]: StepKind<Extract<Step, { type: Type }>> } = {
  ref: refStep,
  'rename-branch': renameBranchStep,
  config: configStep,
  head: headStep,
  'add-worktree': addWorktreeStep,
  trash: trashStep,
  move: moveStep,
  lock: lockStep,
  files: filesStep,
};

export function pinPrefix(entryId: string): string {
  return `refs/lwt/${entryId}`;
}

/** A journal entry in the hands of the process that holds the operation lock. */
export class OpenEntry implements Recorder {
  readonly repository: Repository;
  readonly entry: JournalEntry;
  private serial = 0;

  constructor(repository: Repository, entry: JournalEntry) {
    this.repository = repository;
    this.entry = entry;
  }

  save(): void {
    saveEntry(this.repository.commonDir, this.entry);
  }

  record(step: Step): void {
    this.entry.steps.push(step);
    this.save();
  }

  finish(state: EntryState): void {
    this.entry.state = state;
    if (state !== 'abandoned') this.entry.remaining = undefined;
    this.save();
  }

  async pin(commits: readonly (string | null)[], tree?: string): Promise<void> {
    // Saved first, so that no pin can outlive a crash without an entry to expire it.
    if (this.entry.steps.length === 0) this.save();
    const anchor = await makeAnchor(
      this.repository,
      commits.filter((commit) => commit !== null),
      tree,
    );
    await setRef(this.repository, `${pinPrefix(this.entry.id)}/${anchor.slice(0, 12)}`, anchor);
  }

  newPlace(): string {
    return `trash/${this.entry.id}/${this.entry.steps.length}-${this.entry.leftovers.length}-${this.serial++}`;
  }

  /** Why it cannot be reversed without overwriting newer work. A check that fails counts as a reason. */
  async obstacle(steps = this.entry.steps): Promise<string | undefined> {
    const { repository } = this;
    const outlook: Outlook = {
      repository,
      worktrees: await listWorktrees(repository),
      refs: new Map(),
      returning: new Set(),
    };
    for (const step of steps.toReversed()) {
      const reason = await kindOf(step)
        .obstacle(step, outlook)
        .catch((error: Error) => `a safety check failed: ${error.message}`);
      if (reason) return reason;
      if (step.type === 'add-worktree')
        outlook.worktrees = outlook.worktrees.filter(({ path }) => path !== step.path);
    }
    return undefined;
  }

  /** Reverses a few of its steps and strikes them out. An entry that has none left counts as undone. */
  async takeBack(steps: Step[]): Promise<void> {
    for (const step of steps.toReversed()) await kindOf(step).revert(step, this);
    this.entry.steps = this.entry.steps.filter((step) => step.type === 'trash' || !steps.includes(step));
    const isSpent = this.entry.steps.every((step) => step.type === 'trash' && step.isRestored);
    this.finish(isSpent && this.entry.state === 'done' ? 'undone' : this.entry.state);
  }

  /** Takes back the steps that are still in force, last first, noting each so that a crash can resume. */
  async reverse(): Promise<void> {
    const { entry } = this;
    for (entry.remaining ??= entry.steps.length; entry.remaining > 0; entry.remaining--) {
      this.save();
      const step = entry.steps[entry.remaining - 1] as Step;
      await kindOf(step).revert(step, this);
    }
  }
}

function kindOf(step: Step): StepKind<Step> {
  return KINDS[step.type] as StepKind<Step>;
}
