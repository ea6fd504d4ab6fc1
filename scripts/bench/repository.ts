import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Sandbox } from '../support/sandbox.ts';

export interface RepositoryShape {
  files: number;
  commits: number;
  worktrees: number;
  /** Pairs of branches that change one file. Every second pair conflicts. */
  overlaps?: number;
}

export interface BenchRepository {
  main: string;
  /** The main worktree first. */
  paths: string[];
}

/** Every branch has two commits of its own and is behind `main`; every third worktree has changes. */
export async function buildRepository(
  sandbox: Sandbox,
  name: string,
  shape: RepositoryShape,
): Promise<BenchRepository> {
  const main = join(sandbox.root, name, 'project');
  sandbox.git(sandbox.root, 'init', main);
  const branches = Array.from(
    { length: shape.worktrees - 1 },
    (_, index) => `task-${String(index + 1).padStart(3, '0')}`,
  );
  sandbox.run('git', ['fast-import', '--quiet'], { cwd: main, input: history(shape, branches) });
  sandbox.git(main, 'reset', '--hard');
  const paths = [main, ...branches.map((branch) => join(sandbox.root, name, 'worktrees', branch))];
  for (const [index, branch] of branches.entries()) {
    const path = paths[index + 1] ?? '';
    sandbox.git(main, 'worktree', 'add', path, branch);
    if (index % 3 !== 0) continue;
    sandbox.write(join(path, filePath(index % shape.files)), 'edited\n');
    sandbox.write(join(path, `notes/${branch}.md`), 'untracked\n');
  }
  // Git rereads files that are as new as their index; a repository in use has few of those.
  await delay(1100);
  for (const path of paths) sandbox.git(path, 'status', '--porcelain');
  return { main, paths };
}

export function filePath(index: number): string {
  return `src/module-${Math.floor(index / 50)}/file-${index}.ts`;
}

function history({ files, commits, overlaps = 0 }: RepositoryShape, branches: string[]): string {
  const start = Math.floor(Date.now() / 1000) - 86_400 - commits * 60;
  const data = (text: string): string => `data ${text.length}\n${text}\n`;
  const change = (path: string, text: string): string => `M 100644 inline ${path}\n${data(`${text}\n`)}`;
  const commit = (branch: string, mark: number, subject: string, changes: string): string =>
    `commit refs/heads/${branch}\nmark :${mark}\ncommitter Bench Mark <bench@example.invalid> ${start + mark * 60} +0000\n${data(subject)}${changes}`;
  const everyFile = Array.from({ length: files }, (_, index) =>
    change(filePath(index), `export const id = ${index};`),
  );
  const shared = (pair: number, first = 'first', last = 'last'): string =>
    change(`shared-${pair}.ts`, [first, 2, 3, 4, 5, last].join('\n'));
  const overlap = (index: number): string =>
    index % 4 === 1 ? shared(index >> 1, undefined, `by ${index}`) : shared(index >> 1, `by ${index}`);
  const sharedFiles = Array.from({ length: overlaps }, (_, pair) => shared(pair));
  const stream = [commit('main', 1, 'Add the files', [...everyFile, ...sharedFiles].join(''))];
  for (let mark = 2; mark <= commits; mark++)
    stream.push(commit('main', mark, `Change ${mark}`, change('CHANGES', String(mark))));
  for (const [index, branch] of branches.entries()) {
    const from = `from :${commits - 1 - (index % 20)}\n`;
    stream.push(
      commit(branch, commits + 2 * index + 1, `Start ${branch}`, from + change(`${branch}.ts`, 'one')),
    );
    const changes = change(`${branch}.ts`, 'two') + (index < 2 * overlaps ? overlap(index) : '');
    stream.push(commit(branch, commits + 2 * index + 2, `Continue ${branch}`, changes));
  }
  return stream.join('');
}
