import { type Dirent, existsSync, type FSWatcher, readdirSync, watch } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import { systemErrorCode } from '../../base/errors.ts';
import { ignoredAmong, trackedFolders } from '../../git/ignored.ts';
import { entryAt } from '../../system/files.ts';
import { typingPauseMs } from './attention.ts';

export interface WatchContext {
  /** How many more folders may be watched, by all worktrees together. */
  allowance: number;
  /** The folders that the first worktree tracks. The others have mostly the same, which spares asking git for each. */
  usualFolders?: string[];
  /** Whether a folder is a worktree of its own, with its own watch. */
  isWorktree(path: string): boolean;
}

const LONGEST_TURN_MS = 3;
/** Beyond so many new names, walking the whole worktree again is quicker than looking at each. */
const MOST_NOTED = 2000;
const MOST_TOUCHED = 20;

/** Watches the folders of one worktree that git does not ignore. Any method that rejects leaves it unfit for use. */
export class FolderWatch {
  private readonly root: string;
  private readonly context: WatchContext;
  private readonly onEvent: () => void;
  private readonly watchers = new Map<string, FSWatcher>();
  /** The worktree, its submodules and the repositories nested in it, each with ignore rules of its own. */
  private readonly repositories = new Set<string>();
  /** Names that have come or gone, and so may be folders. */
  private readonly renamed = new Set<string>();
  private readonly ignored = new Set<string>();
  private touched: Set<string> | undefined;
  private needsWalk = true;
  private isClosed = false;

  constructor(root: string, context: WatchContext, onEvent: () => void) {
    this.root = root;
    this.context = context;
    this.onEvent = onEvent;
  }

  /** Starts watching, or follows the folders that have come and gone since. */
  async update(): Promise<void> {
    const [names, needsWalk] = [[...this.renamed], this.needsWalk];
    this.renamed.clear();
    this.needsWalk = false;
    // One watch covers a whole tree there, at no cost for each folder.
    if (process.platform === 'darwin')
      return void (this.watchers.has(this.root) || this.add(this.root, true));
    if (needsWalk) {
      this.drop(() => true);
      this.repositories.clear();
      return this.walkRepository(this.root);
    }
    // A folder that was replaced has taken its watch with it.
    const replaced = names.filter((path) => this.watchers.has(path));
    if (replaced.length > 0)
      this.drop((folder) => replaced.some((path) => `${folder}/`.startsWith(`${path}/`)));
    const folders = names.filter((path) => this.watchers.has(dirname(path)) && entryAt(path)?.isDirectory());
    for (const repository of [...this.repositories])
      await this.walk(
        repository,
        new Set(),
        folders.filter((path) => this.repositoryOf(dirname(path)) === repository),
      );
  }

  /** The paths, from the root, of all events since the last call. Undefined when there were many, or any is unknown. */
  takeTouched(): string[] | undefined {
    const { touched } = this;
    this.touched = new Set();
    return touched && [...touched];
  }

  /** An ignored folder stops being so when a file in it is staged by force, or its line in `info/exclude` goes. */
  doubtIgnored(): void {
    for (const path of this.ignored) this.renamed.add(path);
    if (this.ignored.size === 0) return;
    this.ignored.clear();
    this.touched = undefined;
    this.onEvent();
  }

  close(): void {
    this.isClosed = true;
    this.drop(() => true);
  }

  private async walkRepository(root: string): Promise<void> {
    this.repositories.add(root);
    const folders = (root === this.root && this.context.usualFolders) || (await trackedFolders(root));
    this.context.usualFolders ??= folders;
    const tracked = new Set(folders.map((path) => `${root}/${path}`));
    await this.walk(root, tracked.add(root), [root]);
  }

  /** Git is asked only about folders that it does not track, a level at a time. */
  private async walk(repository: string, tracked: ReadonlySet<string>, starts: string[]): Promise<void> {
    for (let level = starts; level.length > 0 && !this.isClosed; ) {
      const doubtful = level
        .filter((path) => !tracked.has(path))
        .map((path) => `./${relative(repository, path)}`);
      const ignored = new Set(
        (await ignoredAmong(repository, doubtful)).map((path) => join(repository, path)),
      );
      const queue = level.filter((path) => !ignored.has(path));
      for (const path of ignored) this.ignored.add(path);
      level = [];
      let turnStart = performance.now();
      for (const folder of queue) {
        if (this.isClosed || (folder !== this.root && this.context.isWorktree(folder))) continue;
        const isNested = folder !== repository && existsSync(`${folder}/.git`);
        if (isNested) await this.walkRepository(folder);
        else
          for (const inner of this.add(folder) ? foldersIn(folder) : [])
            (tracked.has(inner) ? queue : level).push(inner);
        if (performance.now() - turnStart < LONGEST_TURN_MS) continue;
        await (typingPauseMs() > 0 ? delay(LONGEST_TURN_MS * 3) : nextTurn());
        turnStart = performance.now();
      }
    }
  }

  /** False for a folder that has gone, or cannot be read. */
  private add(folder: string, recursive = false): boolean {
    if (this.isClosed || this.watchers.has(folder)) return false;
    if (this.context.allowance < 1) throw new Error('lwt has used its share of the watches');
    try {
      const watcher = watch(folder, { recursive }, (event, name) => this.note(folder, event, name ?? ''));
      this.watchers.set(
        folder,
        watcher.on('error', () => this.note(folder, 'change', '.gitignore')),
      );
      this.context.allowance--;
      return true;
    } catch (error) {
      if (folder !== this.root && ['ENOENT', 'ENOTDIR', 'EACCES'].includes(systemErrorCode(error) ?? ''))
        return false;
      throw error;
    }
  }

  private note(folder: string, event: string, name: string): void {
    if (name.startsWith('.git/') || (name === '.git' && event === 'change')) return;
    if (['.gitignore', '.git'].includes(basename(name)) || this.renamed.size > MOST_NOTED)
      this.needsWalk = true;
    else if (event === 'rename') this.renamed.add(`${folder}/${name}`);
    this.touched?.add(relative(this.root, `${folder}/${name}`));
    if (!name || (this.touched?.size ?? 0) > MOST_TOUCHED) this.touched = undefined;
    this.onEvent();
  }

  private drop(isGone: (folder: string) => boolean): void {
    for (const [folder, watcher] of this.watchers) {
      if (!isGone(folder)) continue;
      watcher.close();
      this.watchers.delete(folder);
      this.context.allowance++;
    }
  }

  private repositoryOf(folder: string): string {
    return this.repositories.has(folder) || folder.length <= this.root.length
      ? folder
      : this.repositoryOf(dirname(folder));
  }
}

function foldersIn(folder: string): string[] {
  let entries: Dirent[] = [];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    // It has just gone, and its parent's watch tells of that.
  }
  return entries
    .filter((entry) => entry.isDirectory() && entry.name !== '.git')
    .map(({ name }) => `${folder}/${name}`);
}
