import { nulSeparated } from './index-entries.ts';
import type { GitOptions } from './run.ts';
import { gitText } from './run.ts';
/** An attribute's value for each of the paths that has one. Git words a bare one `set`, and a negated one `unset`. */
export async function readAttribute(
  worktree: { path: string },
  name: string,
  paths: readonly string[],
  options?: GitOptions,
): Promise<Map<string, string>> {
  if (paths.length === 0) return new Map();
  const output = await gitText(worktree, ['check-attr', '-z', '--stdin', name], {
    ...options,
    input: nulSeparated(paths),
  });
  const fields = output.split('\0');
  const values = paths.map((path, at): [string, string] => [path, fields[at * 3 + 2] ?? 'unspecified']);
  return new Map(values.filter(([, value]) => value !== 'unspecified'));
}
