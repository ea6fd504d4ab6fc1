import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readConflict, settleConflict } from '../../../src/operations/conflicts/conflict.ts';
import { undo } from '../../../src/operations/undo/undo.ts';
import { InProcessWorld } from '../../support/in-process.ts';
import { repositoryState } from '../../support/state.ts';
import { workspaceOf } from '../../support/workspace.ts';

const text = (first: string, last: string, ending = '\n') => [first, ...'123456789', last].join(ending);

/** `feat` and `main` have each changed the file `f`. Undefined deletes it. */
function diverged([base, onMain, onFeat]: (string | Uint8Array | undefined)[]) {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { f: base });
  const feat = world.worktree(main, 'feat');
  for (const [path, content, subject] of [
    [main, onMain, 'From main'],
    [feat, onFeat, 'From feat'],
  ] as const) {
    if (content === undefined) rmSync(join(path, 'f'));
    else world.edit(path, { f: content });
    world.git(path, 'commit', '-am', subject);
  }
  const look = async () => {
    const { workspace, named } = await workspaceOf(world, main);
    const conflict = await readConflict(workspace, named('feat'), 'f');
    return {
      workspace,
      conflict,
      take: (choice, at?: number) =>
        settleConflict(workspace, named('feat'), conflict, choice, conflict.regions[at]),
    };
  };
  return { world, main, feat, look };
}

test.each([
  ['rebase', ['main From main', 'feat From feat']],
  ['merge', ['feat From feat', 'main From main']],
  ['cherry-pick', ['feat From feat', 'main From main']],
])('in a %s the sides are named by branch and commit', async (command, names) => {
  const { world, feat, look } = diverged(['base\n', 'main\n', 'feat\n']);
  world.gitExpectingFailure(feat, command, 'main');
  expect(
    Object.values((await look()).conflict.sides).map(({ name, commit }) => `${name} ${commit.subject}`),
  ).toEqual(names);
});

test.each([
  ['merge', '\n', 'ours', '--ours'],
  ['diff3', '\r\n', 'theirs', '--theirs'],
  ['zdiff3', '\n', 'both', '--union'],
])(
  'with the %s style, a whole file gets what git merge-file gives, and undo brings the conflict back',
  async (style, ending, choice, flag) => {
    const versions = [
      text('base', 'base', ending),
      text('main', 'main', ending),
      text('feat', 'feat', ending),
    ];
    const { world, main, feat, look } = diverged(versions);
    world.git(main, 'config', 'merge.conflictStyle', style);
    world.gitExpectingFailure(feat, 'rebase', 'main');
    const before = repositoryState(world, main);
    const { workspace, take } = await look();
    expect(await take(choice)).toBe(true);
    world.edit(world.root, { base: versions[0], ours: versions[1], theirs: versions[2] });
    world.git(world.root, 'merge-file', flag, 'ours', 'base', 'theirs');
    expect([
      world.read(feat, 'f'),
      world.git(feat, 'ls-files', '--unmerged'),
      world.git(feat, 'diff'),
    ]).toEqual([world.read('ours'), '', '']);
    await undo(workspace);
    expect(repositoryState(world, main)).toEqual(before);
  },
);

test('a file is staged with its last conflict, and a save in between is not overwritten', async () => {
  const { world, feat, look } = diverged([
    text('base', 'base\n'),
    text('main', 'main\n'),
    text('feat', 'feat\n'),
  ]);
  world.gitExpectingFailure(feat, 'merge', 'main');
  expect(await (await look()).take('theirs', 0)).toBe(false);
  const stale = await look();
  world.edit(feat, { f: world.read(feat, 'f').replace('5', 'five') });
  await expect(stale.take('ours', 0)).rejects.toThrow('changed since it was shown');
  expect(await (await look()).take('ours', 0)).toBe(true);
  expect(world.git(feat, 'show', ':f')).toBe(text('main', 'feat').replace('5', 'five'));
});

test.each([
  ['deleted', ['base\n', undefined, 'feat\n'], 'ours', undefined],
  ['deleted', ['base\n', undefined, 'feat\n'], 'theirs', 'feat\n'],
  ['binary', ['\0base', '\0main', '\0feat'], 'theirs', '\0feat'],
])('a %s conflict takes one side whole', async (kind, versions, choice, content) => {
  const { world, main, feat, look } = diverged(versions);
  world.gitExpectingFailure(feat, 'rebase', 'main');
  const before = repositoryState(world, main);
  const { workspace, conflict, take } = await look();
  await expect(take('both')).rejects.toThrow('one side');
  await take(choice);
  expect([conflict.kind, world.read(feat, 'f'), (await look()).conflict]).toEqual([kind, content, undefined]);
  await undo(workspace);
  expect(repositoryState(world, main)).toEqual(before);
});

test('a line that looks like the divider is left to a person', async () => {
  const { world, feat, look } = diverged(['base\n', 'Title\n=======\n', 'feat\n']);
  world.gitExpectingFailure(feat, 'rebase', 'main');
  await expect((await look()).take('ours', 0)).rejects.toThrow('looks like the divider');
});

test('once a sync has gone on, one undo takes it back together with the choices', async () => {
  const { world, main, feat, look } = diverged(['base\n', 'main\n', 'feat\n']);
  const before = repositoryState(world, main);
  expect((await world.lwt(feat, 'sync')).code).toBe(3);
  await (await look()).take('both');
  await world.json(feat, 'sync', '--continue');
  expect(world.read(feat, 'f')).toBe('main\nfeat\n');
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
});
