import type { GitConfig } from './config.ts';

export interface RemoteProject {
  host: string;
  /** Everything before the last part of the path; GitLab subgroups make it hold slashes. */
  owner: string;
  name: string;
}

/** Reads URL-style and scp-style remotes. A local path has no project. */
export function parseRemoteUrl(url: string): RemoteProject | undefined {
  const match = url.includes('://')
    ? /^(?!file:)[a-z+]+:\/\/(?:[^/]*@)?([^/]+?)(?::\d*)?\/(.+)$/i.exec(url)
    : /^(?:[^/@]+@)?([^/:]+):(.+)$/.exec(url);
  const parts = match?.[2]?.split('/').filter((part) => part !== '' && part !== '.' && part !== '..') ?? [];
  const name = parts.pop()?.replace(/\.git$/, '');
  return match?.[1] && name && !/^\.\.?$/.test(name)
    ? { host: match[1], owner: parts.join('/'), name }
    : undefined;
}

/** The URL that git would really use, after the longest matching `insteadOf`. */
export function expandRemoteUrl(config: GitConfig, url: string): string {
  const rules = [...config].flatMap(([key, prefixes]) => {
    const base = /^url\.(.+)\.insteadof$/.exec(key)?.[1];
    return base === undefined
      ? []
      : prefixes.filter((prefix) => url.startsWith(prefix)).map((prefix) => ({ base, prefix }));
  });
  const [rule] = rules.sort((a, b) => b.prefix.length - a.prefix.length);
  return rule ? rule.base + url.slice(rule.prefix.length) : url;
}
