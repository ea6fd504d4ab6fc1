import { type GitPlace, gitRecords } from './run.ts';

/** Every value of every key, in the order git applies them. Section and variable names are lower case. */
export type GitConfig = ReadonlyMap<string, readonly string[]>;

export async function readGitConfig(place: GitPlace, ...scope: string[]): Promise<GitConfig> {
  const config = new Map<string, string[]>();
  for (const record of await gitRecords(place, ['config', ...scope, '--list', '-z'], '\0')) {
    const end = record.indexOf('\n');
    const key = end === -1 ? record : record.slice(0, end);
    config.set(key, [...(config.get(key) ?? []), end === -1 ? 'true' : record.slice(end + 1)]);
  }
  return config;
}

export function configValue(config: GitConfig, key: string): string | undefined {
  return config.get(key)?.at(-1);
}

/** Remote names, `origin` first. */
export function remoteNames(config: GitConfig): string[] {
  const names = [...config.keys()].flatMap((key) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []);
  return names.sort((a, b) => Number(b === 'origin') - Number(a === 'origin'));
}
