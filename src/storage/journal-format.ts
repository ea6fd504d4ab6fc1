import type { Metadata } from './metadata.ts';

// The stored form of the journal. A change here needs a new version and a migration.

/** Moves, creates (`from` null) or deletes (`to` null) a branch. */
export interface RefStep {
  type: 'ref';
  ref: string;
  from: string | null;
  to: string | null;
  /** The id of the worktree that has it checked out afterwards. */
  holder: string | null;
  /** Of a deleted branch. */
  reflog?: string;
}

export interface RenameBranchStep {
  type: 'rename-branch';
  from: string;
  to: string;
}

/** Every value of one key of the repository's git config. */
export interface ConfigStep {
  type: 'config';
  key: string;
  from: string[];
  to: string[];
}

/** `from` and `to` are a branch's full name or a commit id. */
export interface HeadStep {
  type: 'head';
  worktreeId: string;
  from: string;
  to: string;
  /** What each stood for then. */
  fromCommit: string | null;
  toCommit: string | null;
}

export interface AddWorktreeStep {
  type: 'add-worktree';
  path: string;
  branch: string | null;
  head: string;
  /** Stands for its uncommitted changes when lwt had finished with it. */
  changes?: string;
}

export interface TrashStep {
  type: 'trash';
  worktreeId: string;
  name: string;
  path: string;
  branch: string | null;
  head: string | null;
  /** Where the branch stood. It differs from `head` during a rebase or bisect. */
  tip: string | null;
  /** Holds `admin`, and `folder` unless that is on another filesystem. Relative to lwt's folder. */
  place: string;
  /** Where the folder goes when it is on another filesystem. */
  nearbyPlace: string;
  metadata: Metadata;
  port?: number;
  isRestored?: boolean;
}

export interface MoveStep {
  type: 'move';
  worktreeId: string;
  from: string;
  to: string;
}

/** A lock's reason, or null for no lock. */
export interface LockStep {
  type: 'lock';
  worktreeId: string;
  from: string | null;
  to: string | null;
}

export interface IndexState {
  /** As `git ls-files --stage` prints them. */
  entries: string[];
  intendedToAdd: string[];
  skipped: string[];
  assumedUnchanged: string[];
}

/** Replaces some files of a worktree and their index entries. The old files wait in `place/before`. */
export interface FilesStep {
  type: 'files';
  worktreeId: string;
  place: string;
  paths: string[];
  /** Those of `paths` that were on disk. */
  existed: string[];
  index: IndexState;
  /** Absent until the step has finished. */
  after?: { fingerprints: string[]; entries: string[] };
}

export type Step =
  | RefStep
  | RenameBranchStep
  | ConfigStep
  | HeadStep
  | AddWorktreeStep
  | TrashStep
  | MoveStep
  | LockStep
  | FilesStep;

/**
 * `running` and `undoing` are seen only after a crash. `paused` waits for the user to settle a conflict.
 * `abandoned` was interrupted, and newer work kept it from being rolled back. `passed` could not be undone.
 */
export type EntryState =
  'running' | 'paused' | 'done' | 'undoing' | 'undone' | 'failed' | 'abandoned' | 'passed';

/** The branch that a paused sync is waiting on, and those that come after it. */
export interface PendingSync {
  branch: string;
  parent: string | undefined;
  /** The parent, or else the default branch. */
  baseName: string;
  from: string;
  onto: string;
  since: string;
  merges: boolean;
  queue: string[];
}

export interface JournalEntry {
  /** Milliseconds since 1970, made unique. */
  id: string;
  kind: string;
  title: string;
  state: EntryState;
  /** Each is written before it is taken. */
  steps: Step[];
  /** How many steps are still in force while it is being reversed. */
  remaining?: number;
  /** Worktrees that reversing it put in the trash. */
  leftovers: TrashStep[];
  /** Effects that undo cannot reverse. */
  lasting: string[];
  isPurged?: boolean;
  pending?: PendingSync;
}
