import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPatch } from '../../src/git/diff.ts';
import { wholeHunks } from '../../src/git/line-patch.ts';
import { parsePatch } from '../../src/git/patch.ts';
import { toggleLines } from '../../src/operations/changes/lines.ts';
import { World } from '../support/world.ts';

// Few distinct lines, so that many places look alike and a hunk could be applied at the wrong one.
const line = fc.constantFrom('a\n', 'a\n', 'a\n', 'a\n', 'b\r\n', '\n', 'caf\xe9\n');
const edit = fc.record({
  at: fc.nat(60),
  removed: fc.nat(2),
  added: fc.array(fc.constantFrom('x\n', '-- y\n', 'a\n'), { maxLength: 9 }),
});
const scene = fc.record({
  lines: fc.array(line, { minLength: 40, maxLength: 60 }),
  edits: fc.array(edit, { minLength: 2, maxLength: 5 }),
  ending: fc.constantFrom('', 'no newline'),
  choice: fc.nat(),
  isReverse: fc.boolean(),
});

test("staging or unstaging one hunk gives the index that git's own patch mode gives", async () => {
  const world = new World().adoptEnvironment();
  const path = world.repository();
  const name = 'odd "name" é.txt';
  let checked = 0;
  for (const { lines, edits, ending, choice, isReverse } of fc.sample(scene, {
    seed: 11,
    numRuns: 16,
    unbiased: true,
  })) {
    world.commit(path, {
      [name]: Buffer.from(`${lines.join('')}${checked}\n`, 'latin1'),
      serial: String(Math.random()),
    });
    const edited = edits.reduce((now, { at, removed, added }) => now.toSpliced(at, removed, ...added), lines);
    world.edit(path, { [name]: Buffer.from(`${edited.join('')}${checked}\n${ending}`, 'latin1') });
    const prepare = () => world.git(path, ...(isReverse ? ['add', '.'] : ['reset']));
    prepare();
    const [file] = parsePatch(
      await readPatch({ path }, isReverse ? ['diff-index', '--cached', 'HEAD'] : ['diff-files']),
      isReverse ? 'staged' : 'unstaged',
    );
    if (!file) continue;
    const index = choice % file.hunks.length;
    await toggleLines({ path }, file, wholeHunks([file.hunks[index]]));
    const ours = world.git(path, 'write-tree');
    prepare();
    world.run('git', ['-c', 'add.interactive.useBuiltin=true', isReverse ? 'reset' : 'add', '--patch'], {
      cwd: path,
      input: `${'n\n'.repeat(index)}y\nq\n`,
    });
    expect(ours, JSON.stringify({ index, isReverse, hunks: file.hunks })).toBe(world.git(path, 'write-tree'));
    checked++;
  }
  expect(checked).toBeGreaterThan(12);
});
