import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandVariables } from '../src/base/expand.ts';
import { normalizeKey } from '../src/config/key-syntax.ts';
import { markdownLines } from '../src/format/markdown.ts';
import { linePatch, wholeHunks } from '../src/git/line-patch.ts';
import { parsePatch } from '../src/git/patch.ts';
import { isValidBranchName } from '../src/git/refs.ts';
import { parseRemoteUrl } from '../src/git/remote-url.ts';
import { parseStatus, STATUS_ARGS } from '../src/git/status.ts';
import { nameFromTemplate } from '../src/operations/create/name-suggestions.ts';
import { World } from './support/world.ts';

const SEEDED = { seed: 11, numRuns: 500 };

function madeOf(...parts: string[]) {
  return fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 7 }).map((each) => each.join(''));
}

/** Real git output for files whose names and lines look like git's own syntax. */
function trickyChanges() {
  const world = new World();
  const main = world.repository();
  const name = madeOf('a', ' ', '"', '\\', '\n', '\t', '界', ' b', '? ', '# ', '-', '\x1b', '@@', '0');
  const line = madeOf('diff --git a/x b/x', '@@ -1 +1 @@', '+', '--', '\\ No', '\r', '\n', '\n', ' ', 'é');
  const samples = fc.sample(fc.tuple(name, line, line), { ...SEEDED, numRuns: 120 });
  const files = [
    ...new Map(samples.map(([path, old, now]) => [path, { path, old, now: `${now}!` }])).values(),
  ];
  world.commit(main, Object.fromEntries(files.map(({ path, old }) => [path, old])));
  world.edit(main, Object.fromEntries(files.map(({ path, now }) => [path, now])));
  const output = (...args: string[]) => Buffer.from(`${world.git(main, ...args)}\n`);
  return { world, main, paths: files.map(({ path }) => path).sort(), output };
}

test("git's status and patches give back every name, and their hunks every byte", () => {
  const { world, main, paths, output } = trickyChanges();
  const pathsOf = (files) => files.map(({ path }) => path).sort();
  expect(pathsOf(parseStatus(output(...STATUS_ARGS)).files)).toEqual(paths);
  expect(pathsOf(parsePatch(output('-c', 'core.quotePath=false', 'diff')))).toEqual(paths);
  const patches = parsePatch(output('diff'));
  expect(pathsOf(patches)).toEqual(paths);
  const hunks = patches.map((file) => linePatch(file, wholeHunks(file.hunks), false));
  world.run('git', ['apply', '--cached', '--unidiff-zero'], { cwd: main, input: Buffer.concat(hunks) });
  expect(world.git(main, 'diff', '--name-only')).toBe('');
});

test('output that is cut short or garbled still gives the files before the damage', () => {
  const { output } = trickyChanges();
  const parsers = [
    [output(...STATUS_ARGS), (bytes) => parseStatus(bytes).files],
    [output('diff'), parsePatch],
  ];
  for (const [whole, parse] of parsers) {
    const expected = parse(whole);
    fc.assert(
      fc.property(fc.nat(whole.length), fc.uint8Array(), (end, noise) => {
        const intact = Math.max(0, parse(whole.subarray(0, end)).length - 1);
        const found = parse(Buffer.concat([whole.subarray(0, end), noise]));
        expect(found.slice(0, intact)).toEqual(expected.slice(0, intact));
      }),
      { ...SEEDED, numRuns: 100 },
    );
  }
});

test('a template gives a valid branch name', () => {
  const template = madeOf(
    '{number}',
    '{title}',
    '{generated}',
    '{pr_author}',
    '{',
    '}',
    '/',
    '.',
    '-',
    '.lock',
    '$&',
    ' ',
    'HEAD',
    '@',
  );
  fc.assert(
    fc.property(template, fc.string({ unit: 'binary' }), (text, title) =>
      isValidBranchName(
        nameFromTemplate(text, { number: 7, title, body: '', url: '', author: title }, title),
      ),
    ),
    SEEDED,
  );
});

test('a variable gives its value as it is, and an unknown one nothing', () => {
  const unknown = fc.constantFrom('constructor', 'toString', '__proto__', 'NOT_SET_ANYWHERE');
  fc.assert(
    fc.property(madeOf('$A', '$&', '$1', '{', '}', '\\', 'x'), unknown, (value, name) => {
      expect(expandVariables(`<$A|\${A}|$${name}>`, { A: value })).toBe(`<${value}|${value}|>`);
    }),
    SEEDED,
  );
});

test('a key has one spelling', () => {
  const written = madeOf('ctrl', 'Alt', 'shift', '+', '-', 'a', 'A', 'ß', ' ', 'Return', 'f1', 'constructor');
  const keys = fc.sample(written, { ...SEEDED, numRuns: 5000 }).flatMap((each) => normalizeKey(each) ?? []);
  expect(keys.length).toBeGreaterThan(100);
  expect(keys.map(normalizeKey)).toEqual(keys);
});

test("no remote's address names a folder outside", () => {
  const tail = madeOf('..', '.', '/', '.git', 'a', ':', '@', '%2e');
  fc.assert(
    fc.property(fc.constantFrom('https://h/', 'git@h:', 'ssh://h:22/', ''), tail, (start, rest) => {
      const { owner = '', name = 'none' } = parseRemoteUrl(start + rest) ?? {};
      expect(`/${owner}/${name}/`).not.toMatch(/\/\.\.?\//);
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

test("a note's words all survive being drawn as Markdown", () => {
  fc.assert(
    fc.property(madeOf('word', '*', '**', '`', '# ', '- [ ] ', '> ', '\n', ' ', '_'), (note) => {
      const drawn = markdownLines(note).flatMap((line) => line.map(({ text }) => text));
      expect(drawn.join('').match(/word/g)).toEqual(note.match(/word/g));
    }),
    SEEDED,
  );
});
