import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { shiftClock } from '../support/clock.ts';
import { subjects } from '../support/git-features.ts';
import { InProcessWorld } from '../support/in-process.ts';
import { collectGarbage, repositoryState } from '../support/state.ts';

const HOUR_MS = 3_600_000;

/** `test/fixtures/README.md` says what the archive holds. */
function unpacked() {
  const world = new InProcessWorld();
  world.run('tar', ['-xpzf', resolve('test/fixtures/first-release.tar.gz'), '-C', world.root]);
  const naming = world.run('grep', ['-rlF', '@ROOT@', 'shop', 'stack', 'home', 'facts.json'], {
    cwd: world.root,
  });
  for (const file of naming.split('\n').map((name) => world.path(name)))
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll('@ROOT@', world.root));
  const facts = JSON.parse(world.read('facts.json'));
  shiftClock(world, facts.writtenAt + HOUR_MS - Date.now());
  const tree = (name: string) => world.path('home/.local/share/worktrees', name);
  return { world, main: world.path('shop'), stack: world.path('stack'), tree, facts };
}

async function expectMetadata({ world, main, facts }: ReturnType<typeof unpacked>, name: string) {
  expect(await world.listed(main, name)).toMatchObject({
    ...facts.numbers[name],
    description: `About ${name}`,
    tags: ['ui', 'urgent'],
  });
  expect((await world.json(main, 'note', 'show', name)).note.trim()).toBe(`- [ ] finish ${name}`);
}

describe('data that the first release wrote', () => {
  test('notes, tags, numbers and trust are read without a warning', async () => {
    const scene = unpacked();
    const { world, main } = scene;
    expect(await world.lwt(main, 'list')).toMatchObject({ code: 0, stderr: '' });
    await expectMetadata(scene, 'noted');
    await world.json(main, 'create', 'another');
    expect(world.read('home/trusted-command-ran')).toBe('');
  });

  test.each([false, true])('a deleted worktree restores whole (after git gc: %s)', async (collects) => {
    const scene = unpacked();
    const { world, main, tree, facts } = scene;
    expect(await world.json(main, 'trash', 'list')).toMatchObject([{ name: 'landed' }, { name: 'messy' }]);
    if (collects) collectGarbage(world, main);
    await world.json(main, 'trash', 'restore', 'messy');
    const messyIn = ({ records, worktrees }) => {
      const at = records.findIndex((record) => record.endsWith('refs/heads/messy'));
      return [records[at], worktrees[at]];
    };
    expect(messyIn(repositoryState(world, main))).toEqual(messyIn(facts.before[0].state));
    expect(world.git(tree('shop/messy'), 'show', ':both')).toBe('staged');
    await expectMetadata(scene, 'messy');
  });

  test('every operation in the journal is undone, also after git gc', async () => {
    const { world, main, facts } = unpacked();
    collectGarbage(world, main);
    for (const { command, state } of facts.before.toReversed()) {
      await world.json(main, 'undo');
      expect(repositoryState(world, main), command).toEqual(state);
    }
    world.git(main, 'fsck', '--connectivity-only');
  });

  test('a paused sync continues', async () => {
    const { world, stack, tree } = unpacked();
    world.edit(tree('stack/ui'), { ui: 'settled\n' });
    world.git(tree('stack/ui'), 'add', 'ui');
    await world.json(stack, 'sync', '--continue');
    expect(subjects(world, stack, 'docs')).toEqual(['docs', 'ui', 'api', 'newer', 'First commit']);
    expect(world.read(tree('stack/docs'), 'ui')).toBe('settled\n');
  });

  test('a paused sync aborts', async () => {
    const { world, stack, facts } = unpacked();
    await world.json(stack, 'sync', '--abort');
    expect(repositoryState(world, stack)).toEqual(facts.beforeSync);
  });
});
