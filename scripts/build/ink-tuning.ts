import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import { projectRoot } from '../project-root.ts';

const INK = join(projectRoot, 'node_modules/ink/build');
const TUNED = join(projectRoot, 'src/terminal/ink');

/** Ink's modules that ours stand in for, with the hash of the version whose behaviour ours copy. */
const SWAPPED_MODULES: Record<string, string> = {
  'output.js': '5e6c511c0a573f48',
  'measure-text.js': 'f646e9d5f3c4ec84',
  'sanitize-ansi.js': 'd1f9783713dc610e',
};

const SWAPPED_PACKAGES: Record<string, string> = {
  'string-width': 'string-width.ts',
  'yoga-layout': 'yoga.ts',
};

/** Modules that cost milliseconds to load and that most runs never call, with the functions they export. */
const DEFERRED: Record<string, string[]> = {
  'string-width': ['default'],
  'wrap-ansi': ['default'],
  'cli-truncate': ['default'],
  'terminal-size': ['default'],
  'stock:sanitize-ansi': ['default'],
  './line-update.js': ['default'],
  './ErrorOverview.js': ['default'],
  'patch-console': ['default'],
  './colorize.js': ['default'],
  '../colorize.js': ['default'],
  'ink-select-input': ['default'],
  'ink-text-input': ['default'],
  '@alcalzone/ansi-tokenize': ['tokenize', 'styledCharsFromTokens', 'styledCharsToString'],
};

/** Packages whose default export is an object. They load when one of its properties is first used. */
const DEFERRED_OBJECTS = ['chalk'];

/** Puts the modules of `src/terminal/ink` in place of Ink's own, and fails the build if it cannot. */
export function inkTuning(): Plugin {
  return {
    name: 'ink-tuning',
    setup(build) {
      const applied = new Set<string>();
      build.onStart(() => ({ errors: changedInkModules().map((text) => ({ text })) }));
      build.onResolve({ filter: /./ }, (request) => {
        // Some of these packages offer nothing to `require`, though a bundled one can be loaded that way.
        if (request.namespace === 'deferred') {
          const asImport = {
            kind: 'import-statement',
            resolveDir: request.resolveDir,
            namespace: 'stock',
          } as const;
          return build.resolve(request.path, asImport);
        }
        const swapped = swap(request);
        if (swapped) applied.add(request.path.replace('./', ''));
        const deferred = swapped ? undefined : defer(request);
        if (deferred) applied.add(`deferred ${request.path}`);
        return swapped ?? deferred;
      });
      build.onLoad({ filter: /./, namespace: 'deferred' }, ({ path, pluginData }) => ({
        contents: deferringModule(path),
        resolveDir: pluginData,
      }));
      build.onEnd(() => {
        const unused = [
          ...Object.keys({ ...SWAPPED_MODULES, ...SWAPPED_PACKAGES }).filter((name) => !applied.has(name)),
          ...[...Object.keys(DEFERRED), ...DEFERRED_OBJECTS].filter(
            (name) => !applied.has(`deferred ${name}`),
          ),
        ];
        return {
          errors: unused.map((name) => ({
            text: `Nothing imports ${name} any more, so it cannot be tuned.`,
          })),
        };
      });
    },
  };
}

function changedInkModules(): string[] {
  return Object.entries(SWAPPED_MODULES).flatMap(([name, expected]) => {
    const actual = createHash('sha256')
      .update(readFileSync(join(INK, name)))
      .digest('hex')
      .slice(0, 16);
    if (actual === expected) return [];
    return `Ink's ${name} has changed (expected ${expected}, found ${actual}). Port the change to ${relative(projectRoot, TUNED)}, then update the hash.`;
  });
}

function swap({ path, importer, resolveDir, namespace }: OnResolveArgs): OnResolveResult | undefined {
  if (namespace !== 'file' || !importer.includes('/node_modules/')) return undefined;
  const name = path.replace('./', '');
  if (resolveDir === INK && name in SWAPPED_MODULES) return { path: join(TUNED, name.replace('.js', '.ts')) };
  const standIn = SWAPPED_PACKAGES[path];
  return standIn ? { path: join(TUNED, standIn) } : undefined;
}

function defer({ path, importer, namespace, resolveDir }: OnResolveArgs): OnResolveResult | undefined {
  // A module that is itself deferred gets the real thing.
  if (namespace === 'stock' || importer === join(INK, 'colorize.js')) return undefined;
  if (DEFERRED_OBJECTS.includes(path))
    return {
      path: `${path} from ${resolveDir.startsWith(INK) ? 'ink' : 'lwt'}`,
      namespace: 'deferred',
      pluginData: resolveDir,
    };
  if (!(path in DEFERRED)) return undefined;
  return { path, namespace: 'deferred', pluginData: path.startsWith('.') ? resolveDir : INK };
}

function deferringModule(path: string): string {
  const [name = ''] = path.split(' ');
  if (DEFERRED_OBJECTS.includes(name))
    return `const real = () => require("${name}").default;
      export default new Proxy(() => {}, { get: (_, key) => real()[key], set: (_, key, value) => Reflect.set(real(), key, value) });`;
  const target = JSON.stringify(path.replace(/^stock:(.+)/, './$1.js'));
  return (DEFERRED[path] ?? [])
    .map(
      (name, index) =>
        `const f${index} = (...args) => require(${target}).${name}(...args); export { f${index} as ${name} };`,
    )
    .join('\n');
}
