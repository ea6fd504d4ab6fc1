import * as v from 'valibot';
import { metadataSchema } from './metadata.ts';

// The stored form of the journal. A change here needs a new version, and a step in `journal-migration.ts`.

export const JOURNAL_VERSION = 2;

const text = v.string();
const texts = v.array(text);
const textOrNull = v.nullable(text);
const flag = v.optional(v.boolean());
const pairs = v.array(v.tuple([text, text]));
/** A folder in the trash, relative to lwt's folder. Checked, because it is deleted one day. */
const place = v.pipe(text, v.regex(/^trash\/\d+\/[\w-]+$/));

/** Moves, creates (`from` null) or deletes (`to` null) a branch. */
const refStep = v.object({
  type: v.literal('ref'),
  ref: text,
  from: textOrNull,
  to: textOrNull,
  /** The id of the worktree that has it checked out afterwards. */
  holder: textOrNull,
  /** Of a deleted branch, in the form of git's file. */
  reflog: v.optional(text),
});

const renameBranchStep = v.object({ type: v.literal('rename-branch'), from: text, to: text });

/** Every value of one key of the repository's git config. */
const configStep = v.object({ type: v.literal('config'), key: text, from: texts, to: texts });

/** `from` and `to` are a branch's full name or a commit id. */
const headStep = v.object({
  type: v.literal('head'),
  worktreeId: text,
  from: text,
  to: text,
  /** What each stood for then. */
  fromCommit: textOrNull,
  toCommit: textOrNull,
});

const addWorktreeStep = v.object({
  type: v.literal('add-worktree'),
  path: text,
  branch: textOrNull,
  head: text,
  /** The path and fingerprint of each uncommitted change that lwt left in it. Absent until git has finished. */
  changes: v.optional(pairs),
  /** What version 1 kept instead: one hash of them all. */
  changesDigest: v.optional(text),
});

export const trashStepSchema = v.object({
  type: v.literal('trash'),
  worktreeId: text,
  name: text,
  path: text,
  branch: textOrNull,
  head: textOrNull,
  /** Where the branch stood. It differs from `head` during a rebase or bisect. */
  tip: textOrNull,
  /** Holds `admin`, and `folder` unless that is on another filesystem. */
  place,
  /** Where the folder goes when it is on another filesystem. */
  nearbyPlace: v.pipe(text, v.regex(/\/\.lwt-trash\/[\w-]+$/)),
  metadata: metadataSchema,
  port: v.optional(v.number()),
  /** The path and fingerprint of each uncommitted change that went with it. */
  changes: v.optional(pairs),
  isRestored: flag,
});

const moveStep = v.object({ type: v.literal('move'), worktreeId: text, from: text, to: text });

/** A lock's reason, or null for no lock. */
const lockStep = v.object({ type: v.literal('lock'), worktreeId: text, from: textOrNull, to: textOrNull });

const indexState = v.object({
  /** As `git ls-files --stage` prints them. */
  entries: texts,
  intendedToAdd: texts,
  skipped: texts,
  assumedUnchanged: texts,
});

const filesSide = v.object({
  index: indexState,
  /** One for each of the step's `files`; empty where there is no file. */
  fingerprints: texts,
});

/** Replaces files and index entries. The side that is not in the worktree waits in `place/before` or `place/after`. */
const filesStep = v.object({
  type: v.literal('files'),
  worktreeId: text,
  place,
  /** Those whose index entries it sets. */
  paths: texts,
  /** Those whose files it sets. */
  files: texts,
  before: filesSide,
  after: filesSide,
  /** The worktree's commit on the `before` side, where the next step moves it. */
  head: v.optional(text),
});

/** A submodule that git took along to another commit. `from` and `to` are as in a head step. */
const submoduleStep = v.object({
  type: v.literal('submodule'),
  worktreeId: text,
  path: text,
  from: text,
  to: text,
});

/** How things stood when git was started. It gives way to steps for what git did, once that has been read. */
const gitStep = v.object({
  type: v.literal('git'),
  worktreeId: text,
  place,
  /** Git puts it in the reflog, which tells its moves from anybody else's. */
  reflogAction: text,
  /** The commit in the newest entry of HEAD's reflog. It is not `commit` if the branch was moved from elsewhere. */
  reflogTop: v.optional(text),
  head: text,
  commit: text,
  /** For a switch, the new HEAD. */
  switchesTo: v.optional(text),
  /** The commits that git was given, and the trees that it was predicted to write. */
  expected: texts,
  /** What it may write. These files are linked into `place/before`. */
  paths: texts,
  before: filesSide,
  uncommitted: texts,
  /** Other branches that a rebase may move, and submodules, each with where it stood. */
  branches: pairs,
  submodules: pairs,
});

/** Git stopped halfway, and left the state of a rebase, merge or cherry-pick behind. */
const stoppedStep = v.object({ type: v.literal('stopped'), worktreeId: text });

/** Puts a stash on the list, or takes it off. `from` and `to` say whether it is listed. */
const stashStep = v.object({
  type: v.literal('stash'),
  commit: text,
  message: text,
  from: v.boolean(),
  to: v.boolean(),
});

/** Moves a folder that is no worktree into `place/folder`. */
const folderStep = v.object({ type: v.literal('folder'), path: text, place });

const step = v.variant('type', [
  refStep,
  renameBranchStep,
  configStep,
  headStep,
  addWorktreeStep,
  trashStepSchema,
  moveStep,
  lockStep,
  filesStep,
  submoduleStep,
  gitStep,
  stoppedStep,
  stashStep,
  folderStep,
]);

/** The branch that a paused sync is waiting on, and those that come after it. */
const pendingSync = v.object({
  branch: text,
  parent: v.optional(text),
  /** The parent, or else the default branch. */
  baseName: text,
  from: text,
  onto: text,
  since: text,
  merges: v.boolean(),
  queue: texts,
  /** As in a git step. */
  branches: v.optional(pairs),
});

export const entrySchema = v.object({
  /** When it began, in milliseconds since 1970, made unique. */
  id: text,
  kind: text,
  title: text,
  /**
   * `running`, `undoing` and `redoing` outlast a process only when it dies. `paused` waits on a conflict.
   * `abandoned` was interrupted, and newer work kept it from being rolled back. `passed` could not be undone.
   */
  state: v.picklist([
    'running',
    'paused',
    'done',
    'undoing',
    'undone',
    'redoing',
    'failed',
    'abandoned',
    'passed',
  ]),
  /** Each is written before it is taken. */
  steps: v.array(step),
  /** While it is being undone or redone: how many steps are in force. */
  remaining: v.optional(v.number()),
  /** How many steps a failure leaves alone, as they hold conflicts that a person has settled. */
  keptSteps: v.optional(v.number()),
  /** Worktrees that reversing it put in the trash. */
  leftovers: v.array(trashStepSchema),
  /** Files and folders in its trash, relative to that, with versions of the user's that no undo puts back. */
  kept: v.optional(texts),
  /** `notReversible`, under the name that released journals have. */
  lasting: texts,
  /** When it last put something in the trash. Expiry counts from here. */
  changedAt: v.number(),
  /** Its place among the ids, from when it was last undone or redone. */
  order: v.optional(v.number()),
  /** Where the repository was, so that paths inside it can follow when it moves. */
  root: v.optional(text),
  isPurged: flag,
  /** The user has been told that this abandoned entry cannot be undone. */
  isPassedOver: flag,
  pending: v.optional(pendingSync),
});

export type StoredEntry = v.InferOutput<typeof entrySchema>;
export type JournalEntry = Omit<StoredEntry, 'lasting'> & {
  /** Effects that undo cannot reverse. */
  notReversible: string[];
};
export type EntryState = JournalEntry['state'];
export type PendingSync = v.InferOutput<typeof pendingSync>;
export type IndexState = v.InferOutput<typeof indexState>;
export type FilesSide = v.InferOutput<typeof filesSide>;
export type Step = v.InferOutput<typeof step>;
export type StepOf<Type extends Step['type']> = Extract<Step, { type: Type }>;
export type TrashStep = StepOf<'trash'>;
export type FilesStep = StepOf<'files'>;
export type GitStep = StepOf<'git'>;

export function fromStoredEntry({ lasting, ...rest }: StoredEntry): JournalEntry {
  return { ...rest, notReversible: lasting };
}

export function toStoredEntry({ notReversible, ...rest }: JournalEntry): StoredEntry {
  return { ...rest, lasting: notReversible };
}
