import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { absolutePath } from '../base/paths.ts';
import { isStartedAsLazyWorktree } from '../base/program-name.ts';
import { configHome } from '../base/user-folders.ts';
import type { GitConfig } from '../git/config.ts';
import { readConfigText } from './text-file.ts';

export interface ConfigRequest {
  configFile?: string;
  /** No network call may be made. */
  isOffline?: boolean;
  /** Settings given as flags, by setting name. */
  flags: Record<string, string>;
  /** Each as `lw.KEY=VALUE`. A repeated key makes a list. */
  overrides?: readonly string[];
}

export interface ConfiguredRepository {
  /** `<owner>-<repo>`, or the folder's name. */
  slug: string;
  /** The folder that holds `.wt`. */
  mainPath: string;
  gitConfig: GitConfig;
}

export interface SourceFile {
  path: string;
  text: string;
}

/** Everything that decides the settings, read but not yet parsed. */
export interface Sources {
  userFiles: SourceFile[];
  repositoryFile: SourceFile | undefined;
  gitValues: [key: string, values: readonly string[]][];
  overrides: Sources['gitValues'];
  isLazyWorktree: boolean;
  flags: Record<string, string>;
}

export function readSources(request: ConfigRequest, repository: ConfiguredRepository | undefined): Sources {
  const { global, perRepository, inRepository } = candidateFiles(request, repository);
  const globalFile = firstExisting(global);
  if (request.configFile !== undefined && !globalFile) {
    throw new LwtError('config', `The config file ${global[0]} does not exist`, {
      hint: 'Check the path after --config-file.',
    });
  }
  return {
    userFiles: [globalFile, firstExisting(perRepository)].filter((file) => file !== undefined),
    repositoryFile: firstExisting(inRepository),
    gitValues: [...(repository?.gitConfig ?? [])].filter(([key]) => key.startsWith('lw.')),
    overrides: groupedByKey(request.overrides ?? []),
    isLazyWorktree: isStartedAsLazyWorktree(),
    flags: request.flags,
  };
}

/** For each layer, the files that could supply it; the first that exists does. */
export function candidateFiles(
  { configFile }: ConfigRequest,
  repository: ConfiguredRepository | undefined,
): Record<'global' | 'perRepository' | 'inRepository', string[]> {
  const named = configFile === undefined ? [] : [absolutePath(configFile)];
  const folders = [join(configHome(), 'lwt'), join(configHome(), 'lazyworktree')];
  const inFolders = (where: string[], name: string): string[] =>
    where.flatMap((folder) => [join(folder, `${name}.yaml`), join(folder, `${name}.yml`)]);
  return {
    global: named.length > 0 ? named : inFolders(folders, 'config'),
    perRepository:
      repository && repository.slug !== 'config'
        ? inFolders([...named.map(dirname), ...folders], repository.slug)
        : [],
    inRepository: repository ? [join(repository.mainPath, '.wt')] : [],
  };
}

/** The file that lwt may write, and the one whose content it starts from. LazyWorktree's is never changed. */
export function editableFile(request: ConfigRequest): { path: string; startsFrom: string | undefined } {
  const { global } = candidateFiles(request, undefined);
  const startsFrom = global.find((path) => existsSync(path));
  return {
    path: global.slice(0, 2).find((path) => path === startsFrom) ?? (global[0] as string),
    startsFrom,
  };
}

function groupedByKey(overrides: readonly string[]): Sources['overrides'] {
  const groups = new Map<string, string[]>();
  for (const written of overrides) {
    const [, key, value = ''] = /^(lw\.[^=]+)=(.*)$/s.exec(written) ?? [];
    if (!key)
      throw new LwtError('usage', `--config needs lw.KEY=VALUE, not "${written}"`, {
        hint: 'Write it as in --config lw.theme=nord.',
      });
    groups.set(key, [...(groups.get(key) ?? []), value]);
  }
  return [...groups];
}

function firstExisting(paths: string[]): SourceFile | undefined {
  for (const path of paths) {
    // Some people keep their worktrees in a folder named `.wt`.
    const text = path.endsWith('/.wt') && existsSync(`${path}/`) ? undefined : readConfigText(path);
    if (text !== undefined) return { path, text };
  }
  return undefined;
}
