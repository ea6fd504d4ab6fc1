import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { debug } from '../../base/debug-log.ts';
import { digest } from '../../base/digest.ts';
import { LwtError } from '../../base/errors.ts';
import { abbreviateHome, realPath } from '../../base/paths.ts';
import { dataHome } from '../../base/user-folders.ts';
import type { RepositoryFile } from '../../config/config.ts';
import { configText, decodeText } from '../../config/text-file.ts';
import { configValue } from '../../git/config.ts';
import { parseRemoteUrl } from '../../git/remote-url.ts';
import { isRecord } from '../../storage/stored-file.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import type { Workspace } from '../repository/workspace.ts';
import { worktreesRoot } from '../repository/worktrees-root.ts';

/** LazyWorktree's name for a repository. */
export function repositoryKey(opened: OpenedRepository): string {
  return keyFromOrigin(opened) ?? `local-${digest('sha256', mainPath(opened)).slice(0, 16)}`;
}

/** Where LazyWorktree keeps its files about this repository, and its worktrees; if that folder exists. */
export function existingLazyWorktreeFolder(workspace: Workspace): string | undefined {
  try {
    const root = worktreesRoot(workspace);
    // Hashing loads `node:crypto`, which most starts can do without.
    const mayExist =
      keyFromOrigin(workspace) ??
      (existsSync(root) && readdirSync(root).some((name) => name.startsWith('local-')));
    const folder = mayExist ? join(root, repositoryKey(workspace)) : '';
    return existsSync(folder) ? folder : undefined;
  } catch (error) {
    debug(error);
    return undefined;
  }
}

/** An absent file is an empty one. Anything but a JSON object throws. */
export function readJsonObject(path: string): Record<string, unknown> {
  const text = existsSync(path) ? decodeText(readFileSync(path)).trim() : '';
  try {
    const data: unknown = JSON.parse(text || '{}') ?? {};
    if (isRecord(data)) return data;
  } catch (error) {
    debug(error);
  }
  throw new LwtError('config', `${abbreviateHome(path)} is not a JSON object`, {
    hint: 'Correct it; lwt has left it alone.',
  });
}

/** LazyWorktree shows the user only init and terminate commands, so its trust covers a file with no others. */
export function isTrustedByLazyWorktree({ path, commands, digest: loaded }: RepositoryFile): boolean {
  if (Object.keys(commands).some((key) => key !== 'init_commands' && key !== 'terminate_commands'))
    return false;
  try {
    const trusted = Object.entries(readJsonObject(join(dataHome(), 'lazyworktree', 'trusted.json'))).filter(
      ([each]) => realPath(each) === realPath(path),
    );
    if (trusted.length === 0) return false;
    const bytes = readFileSync(path);
    return (
      trusted.some(([, hash]) => hash === digest('sha256', bytes)) &&
      digest('sha256', configText(bytes)) === loaded
    );
  } catch (error) {
    debug(error);
    return false;
  }
}

function keyFromOrigin({ repository }: OpenedRepository): string | undefined {
  const url = configValue(repository.gitConfig, 'remote.origin.url') ?? '';
  const project = parseRemoteUrl(url);
  return project?.owner
    ? `${project.owner}/${project.name}`
    : /[:/]([^/.][^/]*\/[^/.][^/]*?)(\.git)?$/.exec(url)?.[1];
}
