import { describe, expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { stacked } from '../../support/scenes/stack.ts';
import { longTest } from '../../support/tiers.ts';

/** A sync that has done `api`, waits on the file `ui` in `ui`, and has `docs` still to do. */
async function paused() {
  const scene = stacked();
  const { world, main, ui } = scene;
  world.commit(main, { ui: 'from main\n' }, 'newer');
  const { code, stderr } = await world.lwt(ui, 'sync');
  expect([code, stderr.includes('git rebase')]).toEqual([3, false]);
  const settle = () => {
    world.edit(ui, { ui: 'settled\n' });
    world.git(ui, 'add', 'ui');
  };
  const finishByHand = () => {
    settle();
    world.git(ui, '-c', 'core.editor=true', 'rebase', '--continue');
  };
  return { ...scene, settle, finishByHand };
}

test('aborting keeps copies of whatever was edited meanwhile', async () => {
  const { world, ui } = await paused();
  world.edit(ui, { api: 'unrelated work\n' });
  const [, kept] = /taken back.* are in (.*)\.\n/.exec((await world.lwt(ui, 'sync', '--abort')).stderr);
  expect(world.read(kept, 'api')).toBe('unrelated work\n');
});

test("a merge of the user's own is neither continued nor aborted", async () => {
  const { world, ui } = await paused();
  world.git(ui, 'rebase', '--abort');
  world.gitExpectingFailure(ui, 'merge', 'main');
  world.edit(ui, { ui: 'my resolution\n' });
  expect((await world.lwt(ui, 'sync', '--continue')).code).toBe(5);
  await world.json(ui, 'sync', '--abort');
  expect([(await world.listed(ui, 'ui')).operation, world.read(ui, 'ui')]).toEqual([
    'merging',
    'my resolution\n',
  ]);
});

longTest('undo leaves a commit that was made during the pause', async () => {
  const { world, ui, docs, history, finishByHand } = await paused();
  finishByHand();
  const mine = world.commit(ui, undefined, 'mine');
  await world.json(ui, 'sync', '--continue');
  expect(history(docs)).toEqual(['docs', 'mine', 'ui', 'api', 'newer']);
  expect((await world.lwt(ui, 'undo')).stdout).toContain('Not reversed');
  expect(world.head(ui)).toBe(mine);
});

longTest('once the branch has been finished by hand, aborting takes nothing from under it', async () => {
  const { world, api, ui, history, finishByHand } = await paused();
  finishByHand();
  expect((await world.lwt(ui, 'sync', '--abort')).stderr).toContain('What it had done stays');
  expect(history(api)).toEqual(['api', 'newer']);
});

longTest('after git rebase --abort and a new commit, continuing starts that branch again', async () => {
  const { world, ui, docs, history, settle } = await paused();
  world.git(ui, 'rebase', '--abort');
  world.commit(ui, undefined, 'mine');
  expect((await world.lwt(ui, 'sync', '--continue')).code).toBe(3);
  settle();
  await world.json(ui, 'sync', '--continue');
  expect(history(docs)).toEqual(['docs', 'mine', 'ui', 'api', 'newer']);
});

longTest('it follows branches that were renamed or absorbed meanwhile', async () => {
  const { world, main, history, parents, settle } = await paused();
  const { path } = await world.json(main, 'rename', 'docs', 'manual');
  await world.json(main, 'absorb', 'api');
  settle();
  await world.json(main, 'sync', '--continue');
  expect([history(path), await parents()]).toEqual([['docs', 'ui', 'api', 'newer'], { manual: 'ui' }]);
});

test('staged conflict markers are not committed', async () => {
  const { world, ui } = await paused();
  world.git(ui, 'add', 'ui');
  const { code, stderr } = await world.lwt(ui, 'sync', '--continue');
  expect([code, stderr]).toEqual([3, expect.stringContaining('conflict markers')]);
});

describe('a rebase that has stopped', () => {
  function conflicting(files: Record<string, string> = {}) {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.commit(feat, { 'README.md': 'theirs\n' });
    world.commit(main, { 'README.md': 'ours\n', ...files });
    return { world, main, feat };
  }

  test('is not continued with short conflict markers, and its abort names a commit made meanwhile', async () => {
    const { world, main, feat } = conflicting({ '.gitattributes': '* conflict-marker-size=5' });
    await world.lwt(main, 'sync', 'feat');
    world.git(feat, 'add', 'README.md');
    expect((await world.lwt(main, 'sync', '--continue')).stderr).toContain('conflict markers');
    const made = world.commit(feat, { 'README.md': 'both\n' });
    expect((await world.lwt(main, 'sync', '--abort')).stderr).toContain(made.slice(0, 9));
  });
});
