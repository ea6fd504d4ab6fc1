import { gitFailure } from './failure.ts';
import { type GitPlace, runGit } from './run.ts';

/** One entry of `git worktree list`. The first is the main worktree or the bare repository. */
export interface WorktreeEntry {
  path: string;
  head: string | null;
  branch: string | null;
  isBare: boolean;
}

const UNKNOWN_OPTION = 129;

export async function listWorktreeEntries(place: GitPlace): Promise<WorktreeEntry[]> {
  const args = ['worktree', 'list', '--porcelain'];
  const result = await runGit(place, [...args, '-z'], { accept: 'any' });
  if (result.exitCode === 0) return parseWorktreeList(result.stdout.toString().split('\0'));
  if (result.exitCode !== UNKNOWN_OPTION) throw gitFailure(args, result);
  // Before git 2.36 there is no -z, and only a known attribute tells a new line from one in a path.
  const lines = (await runGit(place, args)).stdout
    .toString()
    .split(/\n+(?=worktree \/|HEAD [0-9a-f]{40}|branch refs\/|bare\n|detached\n|locked\b|prunable\b|$)/);
  return parseWorktreeList(lines);
}

function parseWorktreeList(lines: string[]): WorktreeEntry[] {
  const entries: WorktreeEntry[] = [];
  for (const line of lines) {
    const entry = entries.at(-1);
    const value = line.slice(line.indexOf(' ') + 1);
    if (line.startsWith('worktree ')) entries.push({ path: value, head: null, branch: null, isBare: false });
    else if (!entry) continue;
    else if (line.startsWith('HEAD ')) entry.head = /^0+$/.test(value) ? null : value;
    else if (line.startsWith('branch ')) entry.branch = value.replace(/^refs\/heads\//, '');
    else if (line === 'bare') entry.isBare = true;
  }
  return entries;
}
