import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openDebugLog } from '../../base/debug-log.ts';
import { expandPath } from '../../base/expand.ts';
import type { Config } from '../../config/config.ts';
import { loadConfig } from '../../config/load.ts';
import type { ConfigRequest, ConfiguredRepository } from '../../config/sources.ts';
import { mainPath } from './main-worktree.ts';
import type { OpenedRepository, Repository } from './open-repository.ts';

/** A repository with the settings that apply to it: what operations work on. */
export interface Workspace extends OpenedRepository {
  config: Config;
}

export async function configure(opened: OpenedRepository, request: ConfigRequest): Promise<Workspace> {
  const config = await loadConfig(request, configuredRepository(opened));
  if (config.settings.debug_log) openDebugLog(expandPath(config.settings.debug_log));
  return { ...opened, config: { ...config, isOffline: request.isOffline ?? false } };
}

export function configuredRepository(opened: OpenedRepository): ConfiguredRepository {
  const { repository } = opened;
  const hasOwnFile = existsSync(join(repository.root, '.wt'));
  return {
    slug: repositorySlug(repository),
    mainPath: hasOwnFile ? repository.root : mainPath(opened),
    gitConfig: repository.gitConfig,
  };
}

/** `<owner>-<repo>`, or the folder's name where there is no remote. */
export function repositorySlug({ project, name }: Repository): string {
  return [project?.owner, name].filter(Boolean).join('-').replaceAll('/', '-');
}
