import { join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { readTextIfPresent } from '../base/paths.ts';
import { configHome } from '../base/user-folders.ts';
import type { Settings } from '../config/schema.ts';
import { configValue, type GitConfig, remoteNames } from '../git/config.ts';
import { expandRemoteUrl, parseRemoteUrl } from '../git/remote-url.ts';
import { findProgram } from '../system/find-program.ts';
import { capture } from '../system/process.ts';
import { bitbucket } from './bitbucket.ts';
import type { Forge, ForgeProject } from './forge.ts';
import { github } from './github.ts';
import { gitlab } from './gitlab.ts';

interface ForgeKind {
  name: Settings['forge'];
  open(project: ForgeProject, signal: AbortSignal | undefined, settings: Settings): Forge;
  /** Text that names the hosts its CLI is set up for. */
  knownHosts(): string;
}

const { env } = process;

const KINDS: ForgeKind[] = [
  {
    name: 'github',
    open: github,
    knownHosts: () =>
      `${env.GH_HOST} ${readTextIfPresent(join(env.GH_CONFIG_DIR ?? join(configHome(), 'gh'), 'hosts.yml'))}`,
  },
  {
    name: 'gitlab',
    open: gitlab,
    knownHosts: () =>
      `${env.GITLAB_HOST} ${readTextIfPresent(join(env.GLAB_CONFIG_DIR ?? join(configHome(), 'glab-cli'), 'config.yml'))}`,
  },
  { name: 'bitbucket', open: bitbucket, knownHosts: () => 'bitbucket.org' },
];

/** The forge that has this repository's pull requests. Makes no network call. */
export async function detectForge(
  config: GitConfig,
  settings: Settings,
  signal?: AbortSignal,
): Promise<Forge> {
  const remotes = remoteNames(config);
  // In a fork, pull requests live on the repository that it was forked from.
  const isAutomatic = settings.ci_remote.toLowerCase() === 'auto' && !remotes.includes(settings.ci_remote);
  // `gh repo set-default` and glab mark the remote, with `base` or with another project's name.
  const markOf = (name: string | undefined): string | undefined =>
    (
      configValue(config, `remote.${name}.gh-resolved`) ?? configValue(config, `remote.${name}.glab-resolved`)
    )?.replace(/^head(:.*)?$|^base:(?:[^/]*\.[^/]*\/)?/, '');
  const chosen = (!isAutomatic && settings.ci_remote) || undefined;
  const remote = chosen || remotes.find(markOf) || (remotes.includes('upstream') ? 'upstream' : remotes[0]);
  const written = configValue(config, `remote.${remote}.url`);
  if (!remote || !written)
    throw new LwtError('not_found', `This repository has no remote${remote ? ` named ${remote}` : ''}`, {
      hint: 'Add one with git remote add.',
    });
  for (const url of new Set([written, expandRemoteUrl(config, written)])) {
    const parsed = parseRemoteUrl(url);
    if (!parsed?.owner) continue;
    const web = /^https?:\/\/(?:[^/]*@)?([^/]+)/.exec(url);
    const host = (web ? parsed.host : await behindSshAlias(parsed.host))
      .toLowerCase()
      .replace(/^(ssh|altssh|www)\./, '');
    const kind =
      KINDS.find(({ name }) => name === settings.forge) ?? KINDS.find((each) => serves(each, host));
    const mark = chosen ? undefined : markOf(remote);
    const own = `${parsed.owner}/${parsed.name}`;
    const path = mark?.includes('/') ? mark : own;
    if (kind)
      return kind.open(
        {
          remote: path === own ? remote : written.replace(own, () => path),
          host,
          path,
          webUrl: `${url.startsWith('http:') ? 'http' : 'https'}://${web?.[1] ?? host}/${path}`,
        },
        signal,
        settings,
      );
  }
  throw new LwtError(
    'not_found',
    `The remote ${remote} is not on a GitHub, GitLab or Bitbucket Cloud host that lwt knows`,
    {
      hint: 'Log in to it with gh or glab, or set forge in the config.',
    },
  );
}

function serves({ name, knownHosts }: ForgeKind, host: string): boolean {
  return (
    // Only Bitbucket Cloud is supported, and its token is for no other host.
    (name !== 'bitbucket' && host.split('.').includes(name)) ||
    knownHosts()
      .split(/[\s:/"']+/)
      .includes(host)
  );
}

/** `ssh -G` only prints the config; it connects to nothing. */
async function behindSshAlias(host: string): Promise<string> {
  if (/^(git(hub|lab)\.com|bitbucket\.org)$|^-/.test(host) || !findProgram('ssh')) return host;
  const result = await capture(['ssh', '-G', host], { timeoutMs: 3000 }).catch(() => undefined);
  return /^hostname (.+)$/m.exec(result?.stdout ?? '')?.[1] ?? host;
}
