import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { builtInActions } from '../src/actions/table.ts';

/** A layer may import from itself and from the layers before it. */
const LAYERS = [
  'base',
  'themes',
  'terminal',
  'storage',
  'system',
  'git',
  'config',
  'launchers',
  'forge',
  'operations',
  'format',
  'agents',
  'store',
  'hooks',
  'components',
  'actions',
  'tui',
  'cli',
];
const OWNERS = {
  'simple-git': ['git'],
  execa: ['system'],
  'node:child_process': [],
  ink: ['components', 'tui'],
  chokidar: ['store'],
};

const layerOf = (path: string) => path.replace(/^src\//, '').split('/')[0];
const sources = ['src', 'components', 'hooks', 'themes']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name))))
  .filter((file) => /\.tsx?$/.test(file) && LAYERS.includes(layerOf(file)));
const filesMatching = (pattern: RegExp) =>
  sources.filter((file) => pattern.test(readFileSync(file, 'utf8'))).sort();
const imports = sources.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(([, target]) => ({
    file,
    target,
  })),
);

test('imports go one way', () => {
  const rank = (path: string) => LAYERS.indexOf(layerOf(path));
  const upward = imports.filter(
    ({ file, target }) => target.startsWith('.') && rank(join(dirname(file), target)) > rank(file),
  );
  expect(imports.length).toBeGreaterThan(100);
  expect(upward).toEqual([]);
});

test('each outside tool has one owner, and views do no I/O', () => {
  const strays = imports.filter(
    ({ file, target }) => target in OWNERS && !OWNERS[target].includes(layerOf(file)),
  );
  const viewIo = imports.filter(
    ({ file, target }) => layerOf(file) === 'components' && /^node:|git\/run|storage\//.test(target),
  );
  expect([...strays, ...viewIo]).toEqual([]);
});

test('no file imports itself by way of others, even for a type', () => {
  const edges = imports.filter(({ target }) => target.startsWith('.'));
  const targetsOf = (file: string) =>
    edges.filter((edge) => edge.file === file).map(({ target }) => join(dirname(file), target));
  const [cycles, finished] = [[], new Set<string>()];
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) return cycles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (finished.has(file)) return;
    for (const target of targetsOf(file)) visit(target, [...path, file]);
    finished.add(file);
  };
  for (const { file } of edges) visit(file, []);
  expect(cycles).toEqual([]);
});

test('only the user and the trust check make a command Approved', () => {
  expect(filesMatching(/as (Approved<[^>]*>|Hooks)[;)\s]/)).toEqual([
    'src/config/approved.ts',
    'src/operations/commands/trust.ts',
  ]);
  // These also run the commands of a .wt, which must arrive approved.
  expect(
    filesMatching(/fromUser\((spec|command|toRun)\b/).filter((file) =>
      /^(operations|cli)$/.test(layerOf(file)),
    ),
  ).toEqual([]);
});

test('operations name no flag of the command line, which the interface would have to show', () => {
  expect(
    filesMatching(/['`][^'`\n]*([Pp]ass|[Uu]se|with) --\w/).filter((file) => layerOf(file) === 'operations'),
  ).toEqual([]);
});

test('action ids are unique, and no key means two things in one place', () => {
  const uses = builtInActions.flatMap(({ id, scope, keys }) => [id, ...keys.map((key) => `${scope} ${key}`)]);
  expect(uses.filter((use, index) => uses.indexOf(use) !== index)).toEqual([]);
});
