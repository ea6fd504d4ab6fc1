import type { Worktree } from '../../git/worktrees.ts';
import type { JournalEntry, Step } from '../../storage/journal-format.ts';
import type { Repository } from '../open-repository.ts';

/** The entry that is being written or reversed. */
export interface StepContext {
  readonly repository: Repository;
  readonly entry: JournalEntry;
  save(): void;
  /** Keeps commits and a tree from `git gc` for as long as the entry lives. */
  pin(commits: readonly (string | null)[], tree?: string): Promise<void>;
  /** A new folder in the trash, relative to lwt's folder. */
  newPlace(): string;
}

export interface Recorder extends StepContext {
  /** Writes a step down. It must be called before the step is taken. */
  record(step: Step): void;
}

/** The repository as it would be once the later steps of the entry have been reversed. */
export interface Outlook {
  repository: Repository;
  worktrees: Worktree[];
  refs: Map<string, string | null>;
  /** Ids of worktrees that come back from the trash. */
  returning: Set<string>;
}

export interface StepKind<Kind extends Step> {
  /** Why reversing it would overwrite newer work. */
  obstacle(step: Kind, outlook: Outlook): Promise<string | undefined>;
  /** Right whether the step was taken wholly, partly or not at all, and safe to repeat. */
  revert(step: Kind, context: StepContext): Promise<void>;
}
