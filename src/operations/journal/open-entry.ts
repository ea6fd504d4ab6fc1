import { join, relative } from 'node:path';
import { explainError } from '../../base/errors.ts';
import { isInside } from '../../base/paths.ts';
import { LockHeld } from '../../git/failure.ts';
import { packObjects, pinCommits, restorePackedObjects } from '../../git/kept-objects.ts';
import { listWorktrees } from '../../git/worktrees.ts';
import { saveEntry } from '../../storage/journal.ts';
import type { EntryState, JournalEntry, Step } from '../../storage/journal-format.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import type { Repository } from '../repository/open-repository.ts';
import { addWorktreeStep } from './add-worktree-step.ts';
import { filesStep } from './files-step.ts';
import { folderStep } from './folder-step.ts';
import { resolveGitStep, stoppedStep } from './git-outcome.ts';
import { configStep, headStep, refStep, renameBranchStep, submoduleStep } from './ref-steps.ts';
import { stashStep } from './stash-step.ts';
import type { Direction, Outlook, Recorder, StepKind, StepMove } from './step-context.ts';
import { trashStep } from './trash-step.ts';
import { lockStep, moveStep } from './worktree-steps.ts';

const KINDS: { [Type in Exclude<Step['type'], 'git'>]: StepKind<Extract<Step, { type: Type }>> } = {
  ref: refStep,
  'rename-branch': renameBranchStep,
  config: configStep,
  head: headStep,
  submodule: submoduleStep,
  stopped: stoppedStep,
  'add-worktree': addWorktreeStep,
  trash: trashStep,
  move: moveStep,
  lock: lockStep,
  files: filesStep,
  stash: stashStep,
  folder: folderStep,
};

export function pinPrefix(entryId: string): string {
  return `refs/lwt/${entryId}`;
}

/** A journal entry in the hands of the process that holds the operation lock. */
export class OpenEntry implements Recorder {
  readonly repository: Repository;
  readonly entry: JournalEntry;
  /** By default nobody counts as using a worktree. */
  usersOf: Outlook['usersOf'] = async () => [];
  private readonly pinned = new Set<string>();
  private isSaved = false;
  private serial = 0;

  constructor(repository: Repository, entry: JournalEntry) {
    this.repository = repository;
    this.entry = followRepository(entry, repository.root);
  }

  readonly save = (): void => {
    saveEntry(this.repository.commonDir, this.entry);
    this.isSaved = true;
  };

  record(step: Step): void {
    this.entry.steps.push(step);
    this.save();
  }

  finish(state: EntryState): void {
    Object.assign(this.entry, { state, changedAt: Date.now() });
    if (state !== 'abandoned') this.entry.remaining = undefined;
    this.save();
  }

  async pin(commits: readonly (string | null)[]): Promise<void> {
    const fresh = commits.filter((commit) => commit !== null).filter((commit) => !this.pinned.has(commit));
    // Saved first, so that nothing can outlive a crash without an entry to expire it.
    if (!this.isSaved) this.save();
    await pinCommits(this.repository, pinPrefix(this.entry.id), fresh);
    for (const commit of fresh) this.pinned.add(commit);
  }

  async pack(revisions: readonly string[]): Promise<void> {
    if (!this.isSaved) this.save();
    await packObjects(this.repository, this.packFolder, revisions);
  }

  newPlace(): string {
    if (!this.isSaved) this.save();
    return `trash/${this.entry.id}/${Date.now().toString(36)}-${process.pid.toString(36)}-${this.serial++}`;
  }

  /** Records a path, so that `lwt trash list` shows it. */
  keep(path: string): void {
    const folder = repositoryDataPath(this.repository.commonDir, 'trash', this.entry.id);
    this.entry.kept = [...(this.entry.kept ?? []), relative(folder, path)];
    this.save();
  }

  /** Throws NewerWork if taking these steps, in this order, would overwrite a later change, or if that cannot be checked. */
  async check(direction: Direction, steps: readonly Step[]): Promise<void> {
    const { repository, entry, usersOf } = this;
    restorePackedObjects(repository, this.packFolder);
    const worktrees = await listWorktrees(repository);
    const outlook: Outlook = {
      repository,
      entry,
      usersOf,
      worktrees,
      refs: new Map(),
      returning: new Set(),
      replaced: new Set(),
    };
    for (const step of steps) {
      const reason = await moveOf(step, direction)
        .obstacle(step, outlook)
        .catch((error: unknown) => {
          if (error instanceof NewerWork || error instanceof LockHeld) throw error;
          return `a safety check failed: ${explainError(error).message}`;
        });
      if (reason) throw new NewerWork(reason);
    }
  }

  /** The steps that undo would take, down to `floor` of them, or that redo would; in that order. */
  stepsDue(direction: Direction, floor = 0): Step[] {
    const { steps, remaining = steps.length } = this.entry;
    return direction === 'undo' ? steps.slice(floor, remaining).reverse() : steps.slice(remaining);
  }

  /** Checks the steps that are due, then takes them. */
  async travel(direction: Direction, floor = 0): Promise<void> {
    await this.check(direction, this.stepsDue(direction, floor));
    await this.proceed(direction, floor);
  }

  /** Takes the steps that are due, noting each so that a crash can resume. */
  async proceed(direction: Direction, floor = 0): Promise<void> {
    const { entry } = this;
    entry.remaining ??= entry.steps.length;
    for (const step of this.stepsDue(direction, floor)) {
      this.save();
      await moveOf(step, direction).run(step, this);
      entry.remaining += direction === 'undo' ? -1 : 1;
    }
  }

  /** Call before changing between undo and redo: the step that was interrupted is partly applied, and has to be included. */
  turnAround(direction: Direction): void {
    const { steps, remaining = steps.length } = this.entry;
    this.entry.remaining =
      direction === 'undo' ? Math.min(steps.length, remaining + 1) : Math.max(0, remaining - 1);
    this.entry.state = direction === 'undo' ? 'undoing' : 'redoing';
  }

  /** Reverses what a running operation has done since it had `floor` steps, and strikes that out. */
  async takeBackTo(floor: number): Promise<void> {
    await this.travel('undo', floor);
    this.entry.steps.length = floor;
    this.entry.remaining = undefined;
    this.save();
  }

  /** Undoes the given steps, whatever their order, and removes them from the entry. */
  async takeBack(steps: readonly Step[]): Promise<void> {
    await this.check('undo', steps);
    for (const step of steps) await moveOf(step, 'undo').run(step, this);
    this.strike(steps.filter(({ type }) => type !== 'trash'));
  }

  strike(steps: readonly Step[]): void {
    this.entry.steps = this.entry.steps.filter((step) => !steps.includes(step));
    this.save();
  }

  /** After a crash: finds out what a git that was running has done. */
  async resolveInterruptedGit(): Promise<void> {
    const step = this.entry.steps.find((each) => each.type === 'git');
    if (step) for (const path of (await resolveGitStep(this, step, 'interrupted')).keptAside) this.keep(path);
  }

  private get packFolder(): string {
    return repositoryDataPath(this.repository.commonDir, 'trash', this.entry.id, 'objects');
  }
}

function moveOf(step: Step, direction: Direction): StepMove<Step> {
  if (step.type === 'git') throw new NewerWork('it is not known what git had done');
  return KINDS[step.type][direction] as StepMove<Step>;
}

/** Worktrees inside a repository that has been moved went along with it. */
export function followRepository(entry: JournalEntry, root: string): JournalEntry {
  const old = entry.root ?? root;
  const follow = (path: string): string =>
    isInside(old, path) && !isInside(root, path) ? join(root, relative(old, path)) : path;
  for (const step of [...entry.steps, ...entry.leftovers]) {
    if (step.type === 'trash' || step.type === 'add-worktree') step.path = follow(step.path);
    if (step.type === 'move') Object.assign(step, { from: follow(step.from), to: follow(step.to) });
  }
  return Object.assign(entry, { root });
}
