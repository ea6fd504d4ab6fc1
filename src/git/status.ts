import { type GitOptions, runGit } from './run.ts';

export interface ChangedFile {
  path: string;
  /** Where a renamed or copied file came from. */
  oldPath?: string;
  /** Git's letter for the change in the index, or `.` for none. */
  staged: string;
  /** Git's letter for the change in the working tree, `?` for untracked, or `.` for none. */
  unstaged: string;
  isConflicted: boolean;
}

export interface ChangeCounts {
  staged: number;
  modified: number;
  untracked: number;
  conflicted: number;
}

export interface WorktreeStatus extends ChangeCounts {
  upstream: string | null;
  /** Against the upstream; null when there is none or it is gone. */
  ahead: number | null;
  behind: number | null;
  files: ChangedFile[];
}

/** Each option overrides a setting with which a user's config could hide changes. */
export const STATUS_ARGS = [
  'status',
  '--porcelain=v2',
  '-z',
  '--branch',
  '--ahead-behind',
  '--untracked-files=all',
  '--ignore-submodules=none',
  '--renames',
];

/** How many space-separated fields come before the path, by record type. */
const FIELDS_BEFORE_PATH: Record<string, number> = { '1': 8, '2': 9, u: 10 };

export async function readStatus(path: string, options?: GitOptions): Promise<WorktreeStatus> {
  return parseStatus(await readStatusOutput(path, options));
}

/** Unparsed, so that a poll can see that nothing changed without building 50,000 objects. */
export async function readStatusOutput(path: string, options?: GitOptions): Promise<Buffer> {
  return (await runGit({ path }, STATUS_ARGS, options)).stdout;
}

export function parseStatus(output: Buffer): WorktreeStatus {
  const status: WorktreeStatus = {
    upstream: null,
    ahead: null,
    behind: null,
    staged: 0,
    modified: 0,
    untracked: 0,
    conflicted: 0,
    files: [],
  };
  const records = output.toString().split('\0');
  for (let index = 0; index < records.length; index++) {
    const record = records[index] ?? '';
    const type = record.charAt(0);
    const fieldCount = FIELDS_BEFORE_PATH[type];
    if (type === '#') readHeader(record, status);
    else if (type === '?')
      add(status, { path: record.slice(2), staged: '.', unstaged: '?', isConflicted: false });
    else if (fieldCount) {
      add(status, {
        path: afterFields(record, fieldCount),
        oldPath: type === '2' ? records[++index] : undefined,
        staged: record.charAt(2),
        unstaged: record.charAt(3),
        isConflicted: type === 'u',
      });
    }
  }
  return status;
}

/** Both ends of a rename, and each path once. */
export function touchedPaths(files: readonly Pick<ChangedFile, 'path' | 'oldPath'>[]): string[] {
  return [...new Set(files.flatMap(({ path, oldPath }) => (oldPath ? [path, oldPath] : path)))];
}

export function isDirty(status: WorktreeStatus): boolean {
  return status.files.length > 0;
}

function add(status: WorktreeStatus, file: ChangedFile): void {
  status.files.push(file);
  if (file.isConflicted) status.conflicted++;
  else if (file.unstaged === '?') status.untracked++;
  else {
    if (file.staged !== '.') status.staged++;
    if (file.unstaged !== '.') status.modified++;
  }
}

function readHeader(record: string, status: WorktreeStatus): void {
  const [, name, first, second] = record.split(' ');
  if (name === 'branch.upstream') status.upstream = first ?? null;
  if (name === 'branch.ab') {
    status.ahead = Math.abs(Number(first));
    status.behind = Math.abs(Number(second));
  }
}

function afterFields(record: string, count: number): string {
  let start = 0;
  for (let field = 0; field < count; field++) start = record.indexOf(' ', start) + 1;
  return record.slice(start);
}
