import type { Worktree } from '../../git/worktrees.ts';
import type { JournalEntry, Step } from '../../storage/journal-format.ts';
import type { Repository } from '../repository/open-repository.ts';

/** The entry that is being written, undone or redone. */
export interface StepContext {
  readonly repository: Repository;
  readonly entry: JournalEntry;
  save(): void;
  /** Keeps commits from `git gc` for as long as the entry lives. */
  pin(commits: readonly (string | null)[]): Promise<void>;
  /** The same for content that was never committed, which no ref may lead to. */
  pack(revisions: readonly string[]): Promise<void>;
  /** A new folder in the trash, relative to lwt's folder. */
  newPlace(): string;
}

export interface Recorder extends StepContext {
  /** Writes a step down. It must be called before the step is taken. */
  record(step: Step): void;
}

/** The repository as it would be once the steps that have been checked so far were taken. */
export interface Outlook {
  repository: Repository;
  entry: JournalEntry;
  worktrees: Worktree[];
  refs: Map<string, string | null>;
  /** Ids of worktrees that come back from the trash. */
  returning: Set<string>;
  /** Files that an earlier step replaces, as `worktreeId/path`. */
  replaced: Set<string>;
  /** The processes and sessions that keep a worktree from going to the trash. */
  usersOf(worktree: Worktree): Promise<string[]>;
}

/** One direction of a kind of step. */
export interface StepMove<Kind extends Step> {
  /** Why it would overwrite newer work. */
  obstacle(step: Kind, outlook: Outlook): Promise<string | undefined>;
  /** Also works on a partly applied step, so it is safe to repeat. Checks again as it goes. */
  run(step: Kind, context: StepContext): Promise<void>;
}

export type Direction = 'undo' | 'redo';

export type StepKind<Kind extends Step> = Record<Direction, StepMove<Kind>>;

/** For a step whose redo is the undo of its mirror image. */
export function mirrored<Kind extends Step & { from: unknown; to: unknown }>(
  undo: StepMove<Kind>,
  more: (step: Kind) => Partial<Kind> = () => ({}),
): StepKind<Kind> {
  const mirror = (step: Kind): Kind => ({ ...step, from: step.to, to: step.from, ...more(step) });
  return {
    undo,
    redo: {
      obstacle: (step, outlook) => undo.obstacle(mirror(step), outlook),
      run: (step, context) => undo.run(mirror(step), context),
    },
  };
}

export function foresee(outlook: Outlook, id: string, change: Partial<Worktree>): void {
  outlook.worktrees = outlook.worktrees.map((each) => (each.id === id ? { ...each, ...change } : each));
}
