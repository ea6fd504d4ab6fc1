import { closeSync, fstatSync, openSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { onFirstFrame } from './base/first-frame.ts';
import { cacheFolder } from './base/user-folders.ts';
import { keepHeapSmall } from './small-heap.ts';
import { writeAtomically } from './storage/atomic-write.ts';

/** The bundle's hash, filled in by the build. */
declare const BUNDLE_ID: string;

const IN_A_HURRY = ['switch', 'go', 'list', 'ls', 'status', '__complete'];
const SETTLED_AFTER_MS = 100;
const UNUSED_FOR_MS = 7 * 24 * 3600 * 1000;

/**
 * Runs a bundle, and the libraries that it asks for, with V8's compiled code from an earlier run. That spares most of
 * the start-up. The cache is optional: when it is missing, refused or cannot be written, lwt only starts slower.
 */
export function loadWithCodeCache<Exports>(
  folder: string,
  program: 'main' | 'mcp' | 'hook',
  argv: string[],
): Exports {
  // A cache holds what one run compiled, so the interface and the commands in a hurry each have their own.
  const [command = ''] = argv;
  const kind = IN_A_HURRY.includes(command) ? command : /^[a-z]/.test(command) ? 'cli' : 'tui';
  const modules = new Map<string, { exports: unknown }>();
  const uncached = new Map<string, Script>();

  const load = (name: string): unknown => {
    const loaded = modules.get(name);
    if (loaded) return loaded.exports;
    const bundlePath = join(folder, `${name}.cjs`);
    const cacheName = [BUNDLE_ID, process.version, process.arch, name === program ? `${name}-${kind}` : name];
    const cachePath = join(cacheFolder(), 'code', cacheName.join('-'));
    const cachedData = readPrivateFile(cachePath);
    const script = new Script(readFileSync(bundlePath, 'latin1'), { filename: bundlePath, cachedData });
    if (cachedData === undefined || script.cachedDataRejected) uncached.set(cachePath, script);
    const module = { exports: {} };
    modules.set(name, module);
    const requireFromBundle = (id: string): unknown =>
      id.startsWith('./') ? load(id.slice(2)) : require(id);
    script.runInThisContext()(module, module.exports, requireFromBundle, bundlePath);
    return module.exports;
  };

  const saveAll = (): void => {
    for (const [path, script] of uncached) save(path, script);
  };
  // Made late, a cache also holds the functions that were first compiled while running.
  const saveAtExit = (code: number): void => void (code === 0 && saveAll());
  if (kind !== 'tui' && !argv.includes('--help') && command !== 'shell-init') process.on('exit', saveAtExit);
  onFirstFrame(() => {
    // Now, as whatever else it held would slow every start; and before V8's flags change, or it would be refused.
    process.off('exit', saveAtExit);
    saveAll();
    setTimeout(keepHeapSmall, SETTLED_AFTER_MS);
  });
  return load(program) as Exports;
}

/** The cache is executable code, so one that somebody else could have written is not used. */
function readPrivateFile(path: string): Buffer | undefined {
  try {
    const descriptor = openSync(path, 'r');
    try {
      const { uid, mode } = fstatSync(descriptor);
      return uid === process.getuid?.() && (mode & 0o022) === 0 ? readFileSync(descriptor) : undefined;
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return undefined;
  }
}

function save(path: string, script: Script): void {
  try {
    writeAtomically(path, script.createCachedData());
    for (const name of readdirSync(dirname(path))) {
      const other = join(dirname(path), name);
      const isOld = Date.now() - statSync(other).atimeMs > UNUSED_FOR_MS;
      if (isOld && name !== basename(path)) rmSync(other);
    }
  } catch {
    // A read-only or full disk costs speed only.
  }
}
