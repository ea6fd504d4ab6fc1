import type { ConflictKeys } from '../format/conflict-rows.ts';
import type { FileChange } from '../git/diff.ts';
import type { Worktree } from '../git/worktrees.ts';
import type { DashboardRow } from '../operations/agents/dashboard.ts';
import type { DiffSource } from '../operations/changes/diffs.ts';
import type { Review } from '../operations/changes/review.ts';
import type { FileConflict } from '../operations/conflicts/conflict.ts';
import type { BoardCard } from '../operations/issues/issues.ts';
import type { ReviewComment } from '../storage/review-comments.ts';
import type { Line } from '../terminal/line.ts';
import type { EditedText } from '../terminal/text-editing.ts';

export interface ViewerSpec {
  kind: 'viewer';
  title: string;
  lines: readonly Line[];
}

/** The live output of a running task. */
export interface TaskSpec {
  kind: 'task';
  title: string;
  taskId: number;
}

export interface MenuItem<Value = unknown> {
  label: string;
  detail?: string;
  /** A key that picks it at once. */
  key?: string;
  value: Value;
}

export interface MenuSpec<Value = unknown> {
  kind: 'menu';
  title: string;
  /** Shown above the choices. */
  body?: readonly Line[];
  items: readonly MenuItem<Value>[];
}

export interface PickerItem<Value = unknown> {
  /** What typing is matched against. */
  label: string;
  /** Before the label, such as a colour sample. */
  prefix?: Line;
  detail?: string;
  /** At the right edge. */
  hint?: string;
  whyDisabled?: string;
  value: Value;
}

export interface PickerSpec<Value = unknown> {
  kind: 'picker';
  title: string;
  items: readonly PickerItem<Value>[];
  startsAt?: number;
  /** An entry made from the typed text, offered after the matches. */
  fromQuery?: (query: string) => PickerItem<Value> | undefined;
  onHighlight?(value: Value): void;
  /** For a list of checks. */
  showLog?(value: Value): Promise<void>;
}

export interface PromptSpec {
  kind: 'prompt';
  title: string;
  /** What is in its field. */
  text: string;
  /** What had been typed when the user began to recall earlier answers. */
  draft?: string;
  /** Earlier or likely answers, for the arrow keys. */
  suggestions?: readonly string[];
  /** What to show below the field for the text so far. With a problem, it cannot be submitted. */
  review?: (value: string) => { lines?: readonly Line[]; problem?: string };
}

export interface ChecklistSpec<Value = unknown> {
  kind: 'checklist';
  title: string;
  items: readonly PickerItem<Value>[];
  /** The positions of the ticked items. */
  ticked: ReadonlySet<number>;
  onToggle?(value: Value, isTicked: boolean): void;
  /** Asks for a new row, beside the selected one. The list then closes. */
  onAdd?(beside: Value | undefined): void;
}

export interface DiffSpec {
  kind: 'diff';
  source: DiffSource;
  worktree: Worktree;
  review: Review;
  context: number;
  ignoresWhitespace: boolean;
  /** Paths that the size limit had left out, and that the user has gone to. */
  wanted: readonly string[];
  /** The versions of files that are marked as seen. */
  seen: ReadonlySet<string>;
  /** The worktree's that have not been sent yet. */
  comments: readonly ReviewComment[];
  /** By file key, where the user has overruled what is folded. */
  folds: ReadonlyMap<string, boolean>;
  /** Undefined goes by the width. */
  isSideBySide?: boolean;
  hidesFiles?: boolean;
  /** The key of the row where a range starts. It ends at the cursor. */
  rangeStart?: string;
  /** How far it is scrolled sideways. Long lines wrap while this is 0. */
  shift: number;
}

export interface ConflictSpec {
  kind: 'conflict';
  worktree: Worktree;
  conflict: FileConflict;
  keys: ConflictKeys;
}

export interface CommitFilesSpec {
  kind: 'commit';
  title: string;
  commit: string;
  message: string[];
  files: FileChange[];
  collapsed: ReadonlySet<string>;
}

/** Text of several lines. Its subject, if it has one, is the dialog's text field. */
export interface ComposerSpec {
  kind: 'composer';
  title: string;
  hasSubject: boolean;
  subject: string;
  isEditingSubject: boolean;
  body: EditedText;
  generate?: () => Promise<string>;
}

/** The latest scan's findings, beside the hunks of the selected one. */
export interface RadarSpec {
  kind: 'radar';
  /** How often the row with this key has been turned to its next rival. */
  turned?: { key: string; times: number };
}

export interface BoardSpec {
  kind: 'board';
  title: string;
  columns: readonly { name: string; cards: readonly BoardCard[] }[];
  /** The position of the selected one. */
  column: number;
}

/** Every repository's worktrees and agents, above the selected one's pane. */
export interface DashboardSpec {
  kind: 'dashboard';
  rows: readonly DashboardRow[];
  /** When they were read. */
  now: number;
  /** What the pane of the row with this key shows. */
  pane?: { key: string; lines: readonly string[] };
}

export type DialogSpec =
  | DashboardSpec
  | BoardSpec
  | RadarSpec
  | DiffSpec
  | ConflictSpec
  | CommitFilesSpec
  | ComposerSpec
  | ViewerSpec
  | TaskSpec
  | MenuSpec
  | PickerSpec
  | PromptSpec
  | ChecklistSpec;

export type Dialog<Spec extends DialogSpec = DialogSpec> = Spec & {
  id: string;
  answer: (value: unknown) => void;
};
