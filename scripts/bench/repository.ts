import { rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Sandbox } from '../support/sandbox.ts';
import { changeCommand as change, commitCommand as commit } from './import-stream.ts';
import { longHistory } from './long-history.ts';

export interface RepositoryShape {
  files: number;
  commits: number;
  worktrees: number;
  /** Pairs of branches that change one file. Every second pair conflicts. */
  overlaps?: number;
  /** Every branch changes one file, as happens to a lockfile. A fifth of the pairs conflict. */
  hasHotFile?: boolean;
  hasLongHistory?: boolean;
}

export interface BenchRepository {
  main: string;
  /** The main worktree first. */
  paths: string[];
}

const MOST_TOPICS = 50;

/** Every branch has commits of its own and is behind `main`. In a short history, every third worktree has changes. */
export async function buildRepository(
  sandbox: Sandbox,
  name: string,
  shape: RepositoryShape,
): Promise<BenchRepository> {
  const main = join(sandbox.root, name, 'project');
  sandbox.git(sandbox.root, 'init', main);
  const branches = Array.from({ length: shape.worktrees - 1 }, (_, index) => branchName(index));
  const input = shape.hasLongHistory ? longHistory(branches) : history(shape, branches);
  sandbox.run('git', ['fast-import', '--quiet'], { cwd: main, input });
  if (shape.hasLongHistory) sandbox.git(main, 'repack', '-adf', '--window=5');
  sandbox.git(main, 'reset', '--hard');
  return addWorktrees(sandbox, main, branches, (path, index) => {
    if (index % 3 !== 0 || shape.hasLongHistory) return;
    sandbox.write(join(path, filePath(index % shape.files)), 'edited\n');
    sandbox.write(join(path, `notes/${branches[index]}.md`), 'untracked\n');
  });
}

/** A copy without a commit-graph. Its worktrees are on the second parents of the merges in `range`, or else on its newest branches. */
export function copyRepository(
  sandbox: Sandbox,
  source: string,
  range: string | undefined,
): Promise<BenchRepository> {
  const main = join(sandbox.root, 'given', 'project');
  const lines = (...args: string[]): string[] =>
    sandbox
      .git(source, ...args)
      .split('\n')
      .filter(Boolean);
  const tips = range
    ? lines('rev-list', '--first-parent', '--merges', '--parents', range).map(
        (line) => line.split(' ')[2] ?? '',
      )
    : lines('for-each-ref', '--sort=-committerdate', '--format=%(objectname)', 'refs/heads', 'refs/remotes');
  // The screen's measurements need a full list, so the latest commits make up for too few topics.
  const topics = [...new Set([...tips, ...lines('rev-list', `--max-count=${MOST_TOPICS}`, 'HEAD')])].slice(
    0,
    MOST_TOPICS,
  );
  if (topics.length < MOST_TOPICS) throw new Error(`${source} has fewer than ${MOST_TOPICS} commits.`);
  sandbox.git(sandbox.root, 'clone', source, main);
  sandbox.git(main, 'remote', 'remove', 'origin');
  for (const name of ['commit-graph', 'commit-graphs'])
    rmSync(join(main, '.git/objects/info', name), { recursive: true, force: true });
  // As if the commits had been made here, so that each has to be checked for a squash.
  for (const [index, tip] of topics.entries())
    sandbox.git(main, 'update-ref', '-m', 'commit: Topic', `refs/heads/${branchName(index)}`, tip);
  return addWorktrees(
    sandbox,
    main,
    topics.map((_, index) => branchName(index)),
  );
}

function branchName(index: number): string {
  return `task-${String(index + 1).padStart(3, '0')}`;
}

async function addWorktrees(
  sandbox: Sandbox,
  main: string,
  branches: string[],
  edit?: (path: string, index: number) => void,
): Promise<BenchRepository> {
  const paths = branches.map((branch) => join(dirname(main), 'worktrees', branch));
  for (const [index, path] of paths.entries()) {
    sandbox.git(main, 'worktree', 'add', path, basename(path));
    edit?.(path, index);
  }
  // Git rereads files that are as new as their index; a repository in use has few of those.
  await delay(1100);
  for (const path of [main, ...paths]) sandbox.git(path, 'status', '--porcelain');
  sandbox.run('sync', []);
  return { main, paths: [main, ...paths] };
}

export function filePath(index: number): string {
  return `src/module-${Math.floor(index / 50)}/file-${index}.ts`;
}

function history({ files, commits, overlaps = 0, hasHotFile }: RepositoryShape, branches: string[]): string {
  const hot = (index?: number): string =>
    hasHotFile
      ? change(
          'package-lock.json',
          Array.from(
            { length: 2000 },
            (_, line) => `"package-${line}": "${line === ((index ?? -1) % 5) * 400 ? index : 'any'}",`,
          ).join('\n'),
        )
      : '';
  const everyFile = Array.from({ length: files }, (_, index) =>
    change(filePath(index), `export const id = ${index};`),
  );
  const shared = (pair: number, first = 'first', last = 'last'): string =>
    change(`shared-${pair}.ts`, [first, 2, 3, 4, 5, last].join('\n'));
  const overlap = (index: number): string =>
    index % 4 === 1 ? shared(index >> 1, undefined, `by ${index}`) : shared(index >> 1, `by ${index}`);
  const sharedFiles = Array.from({ length: overlaps }, (_, pair) => shared(pair));
  const stream = [commit('main', 1, 'Add the files', [...everyFile, ...sharedFiles, hot()].join(''))];
  for (let mark = 2; mark <= commits; mark++)
    stream.push(commit('main', mark, `Change ${mark}`, change('CHANGES', String(mark))));
  for (const [index, branch] of branches.entries()) {
    const from = `from :${commits - 1 - (index % 20)}\n`;
    stream.push(
      commit(branch, commits + 2 * index + 1, `Start ${branch}`, from + change(`${branch}.ts`, 'one')),
    );
    const changes = change(`${branch}.ts`, 'two') + (index < 2 * overlaps ? overlap(index) : '') + hot(index);
    stream.push(commit(branch, commits + 2 * index + 2, `Continue ${branch}`, changes));
  }
  return stream.join('');
}
