import { readGitConfig } from './config.ts';
import { type GitPlace, runGit } from './run.ts';

/** The repository's own keys in a section such as `branch.feat`. */
export async function sectionConfig(
  place: GitPlace,
  section: string,
): Promise<[key: string, values: readonly string[]][]> {
  const prefix = `${section}.`;
  return [...(await readGitConfig(place, '--local'))].filter(
    ([key]) => key.startsWith(prefix) && !key.includes('.', prefix.length),
  );
}

export async function localValues(place: GitPlace, key: string): Promise<string[]> {
  const { stdout } = await runGit(place, ['config', '--local', '-z', '--get-all', key], { accept: [1] });
  return stdout.toString().split('\0').slice(0, -1);
}

export async function setLocalValues(place: GitPlace, key: string, values: readonly string[]): Promise<void> {
  const NO_SUCH_KEY = 5;
  const [first, ...rest] = values;
  if (first === undefined)
    await runGit(place, ['config', '--local', '--unset-all', key], { accept: [NO_SUCH_KEY] });
  else await runGit(place, ['config', '--local', '--replace-all', '--', key, first]);
  for (const value of rest) await runGit(place, ['config', '--local', '--add', '--', key, value]);
}
