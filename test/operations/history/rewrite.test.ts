import { expect, test } from 'vitest';
import { revertCommit } from '../../../src/operations/history/revert.ts';
import { checkRewrite, rewriteHistory } from '../../../src/operations/history/rewrite.ts';
import { redo, undo } from '../../../src/operations/undo/undo.ts';
import { localState } from '../../support/local-state.ts';
import { stacked } from '../../support/scenes/stack.ts';
import { someOf } from '../../support/tiers.ts';
import { workspaceOf } from '../../support/workspace.ts';
import { World } from '../../support/world.ts';

function threeCommits() {
  const world = new World();
  const { main, feat } = world.withFeat();
  const ids = ['a', 'b', 'c'].map((name) => world.commit(feat, { [name]: `${name}\n` }, name));
  const history = () => world.git(feat, 'log', '--format=%s:', '--name-only', 'main..').replace(/\s+/g, ' ');
  const open = async () => {
    const { workspace, named, ui } = await workspaceOf(world, main);
    const worktree = named('feat');
    return {
      workspace,
      worktree,
      ui,
      rewrite: (id: string, edit) => rewriteHistory(workspace, worktree, id, edit, ui),
    };
  };
  return { world, main, feat, ids, history, open };
}

test.each([
  [{ kind: 'reword', message: '#7 new\n\n# kept' }, 'c: c #7 new: b a: a'],
  [{ kind: 'fix up' }, 'c: c a: a b'],
  [{ kind: 'amend' }, 'c: c b: b staged a: a'],
  [{ kind: 'drop' }, 'c: c a: a'],
  [{ kind: 'move up' }, 'b: b c: c a: a'],
  [{ kind: 'move down' }, 'c: c a: a b: b'],
])('%j keeps uncommitted work, and is undone whole', async (edit, expected) => {
  const { world, main, feat, ids, history, open } = threeCommits();
  world.edit(feat, { c: 'edited\n', staged: 'staged\n', untracked: '' });
  world.git(feat, 'add', 'staged');
  const before = localState(world, main);
  const { workspace, rewrite } = await open();
  await rewrite(ids[1], edit);
  expect([history(), world.git(feat, 'status', '--short')]).toEqual([
    expected,
    ` M c\n${edit.kind === 'amend' ? '' : 'A  staged\n'}?? untracked`,
  ]);
  if (edit.message) expect(world.git(feat, 'log', '-1', '--format=%B', 'HEAD^')).toBe(`${edit.message}\n`);
  const after = localState(world, main);
  await undo(workspace);
  expect(localState(world, main)).toEqual(before);
  if (edit.kind !== 'amend') return;
  await redo(workspace);
  expect(localState(world, main)).toEqual(after);
});

test('a conflict, a refusing hook, an edit in the way, and commits of the base change nothing', async () => {
  const { world, main, feat, ids, open } = threeCommits();
  world.commit(feat, { a: 'changed\n' });
  world.edit(feat, { a: 'staged\n' });
  world.git(feat, 'add', 'a');
  world.edit(feat, { b: 'edited\n' });
  const before = localState(world, main);
  const { rewrite } = await open();
  await expect(rewrite(ids[0], { kind: 'amend' })).rejects.toThrow('conflicts in a');
  await expect(rewrite(ids[1], { kind: 'drop' })).rejects.toThrow('in the way: b');
  await expect(rewrite(ids[0], { kind: 'move down' })).rejects.toThrow('has from main');
  world.write(`${main}/.git/hooks/commit-msg`, '#!/bin/sh\necho bad message\nexit 1\n', 0o755);
  await expect(rewrite(ids[1], { kind: 'reword', message: 'refused' })).rejects.toThrow('bad message');
  expect(localState(world, main)).toEqual(before);
});

test('it tells when a pushed commit would be replaced', async () => {
  const { world, main, feat, ids, open } = threeCommits();
  world.origin(main);
  world.git(feat, 'push', 'origin', `${ids[1]}:refs/heads/feat`);
  const { workspace, worktree } = await open();
  const isPushed = async (kind) => (await checkRewrite(workspace, worktree, ids[2], kind)).isPushed;
  expect([await isPushed('reword'), await isPushed('fix up')]).toEqual([false, true]);
});

test('stacked branches follow, and cannot change what they have inherited', async () => {
  const { world, main, api, docs, history } = stacked();
  world.edit(docs, { docs: 'an agent is at work\n' });
  const before = localState(world, main);
  const { workspace, named, ui } = await workspaceOf(world, main);
  const [id, edit] = [world.head(api), { kind: 'reword', message: 'better' }];
  await expect(rewriteHistory(workspace, named('docs'), id, edit, ui)).rejects.toThrow('has from ui');
  await rewriteHistory(workspace, named('api'), id, edit, ui);
  expect(history(docs)).toEqual(['docs', 'ui', 'better']);
  await undo(workspace);
  expect(localState(world, main)).toEqual(before);
});

test("a revert is git's own, and one that conflicts changes nothing", async () => {
  const { world, main, feat, ids, history, open } = threeCommits();
  world.commit(feat, { a: 'changed\n' }, 'd');
  const before = localState(world, main);
  const { workspace, worktree, ui } = await open();
  await expect(revertCommit(workspace, worktree, ids[0], ui)).rejects.toThrow('conflicts in a');
  await revertCommit(workspace, worktree, ids[1], ui);
  expect([history().split(' d:')[0], world.read(feat, 'b')]).toEqual(['Revert "b": b', undefined]);
  await undo(workspace);
  expect(localState(world, main)).toEqual(before);
});

test.each(
  someOf([
    ['post-rewrite', 0],
    ['commit-msg', 1],
  ]),
)('a save while the %s hook runs builds on the uncommitted work', async (hook, code) => {
  const { world, main, feat, ids, open } = threeCommits();
  world.edit(feat, { c: 'mine\n' });
  world.write(`${main}/.git/hooks/${hook}`, `#!/bin/sh\necho agent >> ${feat}/c\nexit ${code}\n`, 0o755);
  const { workspace, rewrite } = await open();
  const rewriting = rewrite(ids[1], { kind: 'reword', message: 'new' });
  await (code ? expect(rewriting).rejects.toThrow() : rewriting.then(() => undo(workspace)));
  expect([world.read(feat, 'c'), world.head(feat), localState(world, main).underWay]).toEqual([
    expect.stringMatching(/^mine\n(agent\n)+$/),
    ids[2],
    [],
  ]);
});

test('in a clean worktree git rebases in place, and a refused message leaves no rebase behind', async () => {
  const { world, main, feat, ids, history, open } = threeCommits();
  world.write(`${main}/.git/hooks/commit-msg`, '#!/bin/sh\npwd > "$HOME/ran"\n! grep -q wip "$1"\n', 0o755);
  const before = localState(world, main);
  const { workspace, rewrite } = await open();
  await expect(rewrite(ids[1], { kind: 'reword', message: 'wip' })).rejects.toThrow();
  expect([localState(world, main), world.read('home/ran')]).toEqual([before, `${feat}\n`]);
  await rewrite(ids[1], { kind: 'drop' });
  expect(history()).toBe('c: c a: a');
  await undo(workspace);
  expect(localState(world, main)).toEqual(before);
});
