import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wholeHunks } from '../../../src/git/line-patch.ts';
import { changesSource } from '../../../src/operations/changes/diffs.ts';
import { discardLines, toggleLines } from '../../../src/operations/changes/lines.ts';
import { readReview } from '../../../src/operations/changes/review.ts';
import { undo } from '../../../src/operations/undo/undo.ts';
import { draw, seeds } from '../../support/seeds.ts';
import { workspaceOf } from '../../support/workspace.ts';
import { World } from '../../support/world.ts';

const NAME = 'odd "name" é.txt';
const words = (most: number, ...from: string[]) => fc.array(fc.constantFrom(...from), { maxLength: most });
const scenes = fc.record({
  // Few distinct lines, so that many places look alike.
  lines: words(30, 'a', 'a', 'a', 'b', '', 'caf\xe9'),
  edits: fc.array(fc.record({ at: fc.nat(30), removed: fc.nat(3), added: words(4, 'x', '-- y', 'a') }), {
    minLength: 1,
    maxLength: 3,
  }),
  ending: fc.constantFrom('\n', '\n', '\r\n'),
  lastLines: fc.tuple(fc.constantFrom('', '', 'open'), fc.constantFrom('', '', 'open', 'other')),
  presence: fc.constantFrom('both', 'both', 'both', 'new', 'deleted'),
  range: fc.tuple(fc.nat(), fc.nat()),
});

async function setUp() {
  const world = new World();
  const main = world.repository();
  const { workspace, named } = await workspaceOf(world, main);
  const worktree = () => ({ ...named('shop'), head: 'HEAD' });
  const read = async () =>
    (await readReview(changesSource(workspace, worktree(), ''), worktree(), { maxBytes: 1e6 })).files;
  return { world, main, workspace, worktree: worktree(), read };
}

/** The range as `git add --edit` has a person write it: other additions go, and other deletions become context. */
function editedPatch(file, choice, isReverse: boolean) {
  const [going, staying] = isReverse ? '-+' : '+-';
  const hunks = file.hunks
    .filter((hunk) => choice.has(hunk))
    .flatMap((hunk) => {
      const isDropped = (at: number) => hunk.lines[at][0] === going && !choice.get(hunk).has(at);
      const lines = hunk.lines.flatMap((line, at) => {
        if (line[0] === '\\') return isDropped(at - 1) ? [] : line;
        return isDropped(at)
          ? []
          : line[0] === staying && !choice.get(hunk).has(at)
            ? ` ${line.slice(1)}`
            : line;
      });
      const start = isReverse ? hunk.newStart : hunk.oldStart;
      return [{ start, lines }];
    });
  return hunks
    .toReversed()
    .map(({ start, lines }) =>
      Buffer.from(
        ['--- a/copy', '+++ b/copy', `@@ -${start},1 +${start},1 @@`, ...lines, ''].join('\n'),
        'latin1',
      ),
    );
}

test.each(seeds(1, 4))(
  'a range that is staged, unstaged or discarded gives what git makes of the edited patch (seed %i)',
  async (seed) => {
    const { world, main, workspace, worktree, read } = await setUp();
    const bytes = (...args: string[]) =>
      world.run('sh', ['-c', `${args.join(' ')} | od -An -v -tx1`], { cwd: main, env: { NAME } });
    let checked = 0;
    for (let round = 0; round < 12; round++) {
      const { lines, edits, ending, lastLines, presence, range } = draw(scenes, seed * 100 + round);
      const way = ['stage', 'unstage', 'discard'][round % 3];
      const text = (all: string[], last: string) =>
        Buffer.from(all.map((line) => line + ending).join('') + last, 'latin1');
      const edited = edits.reduce(
        (now, { at, removed, added }) => now.toSpliced(at, removed, ...added),
        lines,
      );
      const [before, after] = [
        presence === 'new' ? undefined : text(lines, lastLines[0]),
        presence === 'deleted' ? undefined : text(edited, lastLines[1]),
      ];
      const write = (content?: Buffer) =>
        content ? world.edit(main, { [NAME]: content }) : rmSync(join(main, NAME), { force: true });
      write(before);
      world.run('sh', ['-c', 'git add -A && git commit -q --allow-empty -m base'], { cwd: main });
      write(after);
      if (way === 'unstage') world.git(main, 'add', '-A');
      const [file] = await read();
      const changed = (file?.hunks ?? []).flatMap((hunk) =>
        hunk.lines.flatMap((line, at) => (/^[-+]/.test(line) ? [[hunk, at] as const] : [])),
      );
      if (changed.length === 0 || (way === 'discard' && presence === 'deleted')) continue;
      const [from, to] = range.map((each) => each % changed.length).sort((a, b) => a - b);
      const choice = new Map();
      for (const [hunk, at] of changed.slice(from, to + 1))
        choice.set(hunk, (choice.get(hunk) ?? new Set()).add(at));

      const isReverse = way !== 'stage';
      const patches = editedPatch(file, choice, isReverse);
      // Git would glue the next line to one that has no newline. The test below says what lwt does then.
      if (patches.some((patch) => isGlued(patch.toString('latin1'), isReverse))) continue;
      const scratch = world.folder('oracle');
      world.edit(scratch, { copy: (isReverse ? after : before) ?? '' });
      for (const patch of patches)
        world.run('git', ['apply', '--recount', '--whitespace=nowarn', ...(isReverse ? ['-R'] : [])], {
          cwd: scratch,
          input: patch,
        });
      const untouched = bytes('cat "$NAME" 2>/dev/null');
      if (way === 'discard') await discardLines(workspace, worktree, file, choice);
      else await toggleLines(worktree, file, choice);
      const result = bytes(way === 'discard' ? 'cat "$NAME"' : 'git cat-file blob ":$NAME"', '2>/dev/null');
      expect(result, JSON.stringify({ round, way, from, to, hunks: file.hunks })).toBe(
        bytes('cat ../oracle/copy'),
      );
      if (way === 'discard') await undo(workspace);
      expect(bytes('cat "$NAME" 2>/dev/null')).toBe(untouched);
      checked++;
    }
    expect(checked).toBeGreaterThan(3);
  },
);

function isGlued(patch: string, isReverse: boolean) {
  const result = patch.split('\n').slice(3, -1);
  const isInResult = (line: string) => line[0] === ' ' || line[0] === (isReverse ? '-' : '+');
  return result.some(
    (line, at) => line[0] === '\\' && isInResult(result[at - 1]) && result.slice(at + 1).some(isInResult),
  );
}

test.each([
  ['a line after an open last line gives that one its newline', 'a', 'a\nb\n', [3], 'a\nb\n'],
  ['with CRLF too', 'z\r\na', 'z\r\na\r\nb\r\n', [4], 'z\r\na\r\nb\r\n'],
  ['a pair from side by side replaces its own line', 'a\nb\n', 'A\nB\n', [0, 2], 'A\nb\n'],
])('%s', async (_name, before, after, chosen, staged) => {
  const { world, main, worktree, read } = await setUp();
  world.commit(main, { f: before });
  world.edit(main, { f: after });
  const [file] = await read();
  await toggleLines(worktree, file, new Map([[file.hunks[0], new Set(chosen)]]));
  expect(`${world.git(main, 'cat-file', 'blob', ':f')}\n`).toBe(staged);
});

test('with core.autocrlf, what is staged has LF and what stays in the file has CRLF', async () => {
  const { world, main, workspace, worktree, read } = await setUp();
  world.git(main, 'config', 'core.autocrlf', 'true');
  world.edit(main, { new: 'one\r\ntwo\r\nthree\r\n' });
  const [file] = await read();
  await toggleLines(worktree, file, new Map([[file.hunks[0], new Set([0])]]));
  const [rest] = await read();
  await discardLines(workspace, worktree, rest, new Map([[rest.hunks[0], new Set([1])]]));
  expect([world.git(main, 'cat-file', 'blob', ':new'), world.read(main, 'new')]).toEqual([
    'one',
    'one\r\nthree\r\n',
  ]);
});

test.each([
  ['README.md', 'one\nshown\nthree\n', 'one\nnewer\nthree\n'],
  ['new', 'shown\n', 'shown\nnewer\n'],
])('a save to %s after the diff was shown is not discarded', async (name, shown, newer) => {
  const { world, main, workspace, worktree, read } = await setUp();
  world.edit(main, { [name]: shown });
  const [file] = await read();
  world.edit(main, { [name]: newer });
  await expect(discardLines(workspace, worktree, file, wholeHunks(file.hunks))).rejects.toThrow(
    /changed since/,
  );
  expect(world.read(main, name)).toBe(newer);
});
