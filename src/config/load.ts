import { statSync } from 'node:fs';
import { join } from 'node:path';
import { debug } from '../base/debug-log.ts';
import { readTextIfPresent } from '../base/paths.ts';
import { shortHash } from '../base/short-hash.ts';
import { cacheFolder } from '../base/user-folders.ts';
import { writeAtomically } from '../storage/atomic-write.ts';
import type { Config } from './config.ts';
import { type ConfigRequest, type ConfiguredRepository, readSources } from './sources.ts';

/** Loading the YAML parser and the schema is a large part of a start, so the result is kept until an input changes. */
export async function loadConfig(request: ConfigRequest, repository?: ConfiguredRepository): Promise<Config> {
  const sources = readSources(request, repository);
  const program = typeof __filename === 'string' ? statSync(__filename) : undefined;
  const inputs = JSON.stringify([program?.ino, program?.ctimeMs, sources]);
  const cachePath = join(cacheFolder(), 'config', shortHash(repository?.mainPath ?? ''));
  const [cachedInputs, cached] = readTextIfPresent(cachePath)?.split('\n') ?? [];
  try {
    if (cachedInputs === inputs && cached) return JSON.parse(cached) as Config;
  } catch (error) {
    debug(error);
  }
  // Through JSON either way, so that a fresh result and a cached one compare equal.
  const resolved = JSON.stringify((await import('./resolve.ts')).resolveConfig(sources));
  try {
    writeAtomically(cachePath, `${inputs}\n${resolved}`);
  } catch (error) {
    debug(error);
  }
  return JSON.parse(resolved) as Config;
}
