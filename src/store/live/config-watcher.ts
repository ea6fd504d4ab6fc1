import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { debug } from '../../base/debug-log.ts';
import { explainError } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { type ConfigRequest, candidateFiles } from '../../config/sources.ts';
import { reread } from '../../operations/journal/transaction.ts';
import { configure, configuredRepository } from '../../operations/repository/workspace.ts';
import { say } from '../messages.ts';
import { applyConfig, currentWorkspace } from '../repository.ts';
import { getState, setState } from '../store.ts';

/** Editors save in several steps, and the file can be empty in between. */
const SETTLE_MS = 80;
const NEW_FILE_CHECK_MS = 900;

export async function watchConfig(request: ConfigRequest, signal: AbortSignal): Promise<void> {
  const { watch } = await import('chokidar');
  if (signal.aborted) return;
  const workspace = currentWorkspace();
  const files = Object.values(candidateFiles(request, configuredRepository(workspace))).flat();
  let timer: NodeJS.Timeout | undefined;
  let lastProblem: string | undefined;
  const reloadSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const previous = getState().config;
      try {
        const config = await reloadConfig(request);
        if (lastProblem || !isDeepStrictEqual(config, previous)) announce(config);
        lastProblem = undefined;
      } catch (error) {
        const { message, hint = '' } = explainError(error);
        if (message !== lastProblem) say('error', `Config not reloaded. ${message}. ${hint}`);
        lastProblem = message;
      }
    }, SETTLE_MS);
  };
  const watcher = watch([...files, join(workspace.repository.commonDir, 'config')], {
    ignoreInitial: true,
    depth: 0,
  });
  watcher.on('all', reloadSoon).on('ready', reloadSoon).on('error', debug);
  // chokidar cannot wait for a file whose folder is not there yet.
  const absent = new Set(files.filter((file) => !existsSync(file)));
  const lookForNewFiles = setInterval(() => {
    for (const file of [...absent].filter((each) => existsSync(each))) {
      absent.delete(file);
      watcher.add(file);
      reloadSoon();
    }
    for (const file of files) if (!absent.has(file) && !existsSync(file)) absent.add(file);
  }, NEW_FILE_CHECK_MS);
  signal.addEventListener('abort', () => {
    clearInterval(lookForNewFiles);
    void watcher.close();
  });
}

/** Rejects, and leaves the last good config in force, when a layer is broken. */
export async function reloadConfig(request: ConfigRequest): Promise<Config> {
  const before = currentWorkspace();
  const { repository } = await reread(before);
  const { config } = await configure({ ...before, repository }, request);
  if (getState().repository?.commonDir !== repository.commonDir) return config;
  if (!isDeepStrictEqual(repository.gitConfig, before.repository.gitConfig)) setState({ repository });
  if (!isDeepStrictEqual(config, before.config)) applyConfig(config);
  return config;
}

function announce({ warnings }: Config): void {
  if (warnings.length > 0) say('warning', `Config reloaded. ${warnings.join(' ')}`);
  else say('info', 'Config reloaded');
}
