import type { Environment } from '../system/environment.ts';
import { deleteRefsUnder } from './refs.ts';
import { type GitPlace, gitRecords, NO_HOOKS, runGit } from './run.ts';

/**
 * `git merge` cannot be told its base. So `work` gets an environment in which `commit` has `parent` as one more
 * parent, through a replacement under `prefix` that no other git sees.
 */
export async function withExtraParent<Result>(
  place: GitPlace,
  prefix: string,
  commit: string,
  parent: string,
  work: (env: Environment) => Promise<Result>,
): Promise<Result> {
  const env = { GIT_REPLACE_REF_BASE: prefix };
  const parents = await gitRecords(place, ['rev-parse', `${commit}^@`], '\n');
  await runGit(place, [...NO_HOOKS, 'replace', '--force', '--graft', commit, ...parents, parent], { env });
  return work(env).finally(() => deleteRefsUnder(place, [prefix]));
}
