import { describe, expect, test } from 'vitest';
import { stacked } from '../../support/scenes/stack.ts';
import { GitHub } from '../../support/services/github.ts';
import { collectGarbage, repositoryState } from '../../support/state.ts';
import { longTest, someOf } from '../../support/tiers.ts';

describe('sync', () => {
  test('fetches and leaves an amended parent behind, as one step to undo', async () => {
    const { world, main, api, docs, history } = stacked();
    world.origin(main);
    world.commit(main, undefined, 'upstream');
    world.git(main, 'push');
    world.git(main, 'reset', '--hard', 'HEAD~');
    world.edit(api, { api: 'amended\n' });
    world.git(api, 'commit', '-a', '--amend', '-m', 'api again');
    collectGarbage(world, main);
    const before = repositoryState(world, main);
    await world.json(docs, 'sync');
    expect([history(docs), world.read(docs, 'api')]).toEqual([
      ['docs', 'ui', 'api again', 'upstream'],
      'amended\n',
    ]);
    expect((await world.json(main, 'sync', '--all')).map(({ outcome }) => outcome)).toEqual(
      Array(3).fill('up to date'),
    );
    await world.json(main, 'undo');
    expect(repositoryState(world, main)).toEqual(before);
  });

  test.each(someOf(['rebase', 'merge']))(
    'by %s moves children off a squash-merged parent',
    async (method) => {
      const { world, main, ui, docs, parents } = stacked();
      world.commit(main, { api: 'api\n' }, 'api, squashed');
      world.commit(main, { api: 'edited on main\n' }, 'later');
      await world.json(ui, 'sync', '--method', method);
      expect(world.git(docs, 'diff', '--name-only', 'main')).toBe('docs\nui');
      expect(await parents()).toEqual({ docs: 'ui' });
    },
  );

  longTest('names a dirty worktree and leaves it', async () => {
    const { world, main, api, ui, history } = stacked();
    world.commit(main, undefined, 'newer');
    world.edit(ui, { ui: 'unsaved\n' });
    const { code, stdout } = await world.lwt(api, 'sync');
    expect([code, stdout]).toEqual([0, expect.stringContaining('ui has uncommitted changes')]);
    expect([history(api), history(ui), world.read(ui, 'ui')]).toEqual([
      ['api', 'newer'],
      ['ui', 'api'],
      'unsaved\n',
    ]);
  });

  test.each(someOf(['rebase', 'merge']))(
    'by %s stops on a conflict, to be aborted or continued',
    async (method) => {
      const { world, main, api, ui, docs } = stacked();
      world.commit(main, { ui: 'from main\n' });
      const before = repositoryState(world, main);
      const stop = async () => {
        const { code, stderr } = await world.lwt(api, 'sync', '--method', method);
        expect([code, stderr]).toEqual([3, expect.stringContaining('lwt sync --continue')]);
      };
      await stop();
      expect((await world.lwt(main, 'sync', '--all')).code).toBe(5);
      await world.json(main, 'sync', '--abort');
      expect(repositoryState(world, main)).toEqual(before);

      await stop();
      expect((await world.lwt(main, 'sync', '--continue')).code).toBe(3);
      world.edit(ui, { ui: 'settled\n' });
      world.git(ui, 'add', 'ui');
      await world.json(main, 'sync', '--continue');
      expect([world.read(docs, 'ui'), world.git(docs, 'rev-list', '--count', 'HEAD..main')]).toEqual([
        'settled\n',
        '0',
      ]);
      await world.json(main, 'undo');
      expect(repositoryState(world, main)).toEqual(before);
      expect((await world.lwt(main, 'sync', '--continue')).code).toBe(7);
    },
  );
});

longTest("a deleted or absorbed parent's children move up, and keep their commits", async () => {
  const { world, main, api, docs, history, parents } = stacked();
  await world.json(main, 'delete', 'ui', '--delete-branch', '--force');
  expect(await parents()).toEqual({ docs: 'api' });
  await world.json(main, 'absorb', api, '--method', 'squash');
  expect(await parents()).toEqual({});
  await world.json(docs, 'sync');
  expect(history(docs)).toEqual(['docs', 'ui', ...history(main)]);
});

test('absorb takes a stacked branch into its parent', async () => {
  const { world, main, api, history, parents } = stacked();
  await world.json(main, 'absorb', 'ui');
  expect([history(api), history(main), await parents()]).toEqual([['ui', 'api'], [], { docs: 'api' }]);
});

test('ship --stack opens linked pull requests on the right bases, and keeps them right', async () => {
  const { world, main, ui, docs } = stacked();
  const hub = new GitHub(world);
  const origin = hub.host(main, 'acme/shop', 'origin');
  const bases = () => hub.pulls.map((pull) => `${pull.number} ${pull.headRefName} ${pull.baseRefName}`);
  await world.json(ui, 'ship', '--stack');
  expect(bases()).toEqual(['3 docs ui', '2 ui api', '1 api main']);
  expect(hub.pulls[1].body).toContain('1. #1\n2. #2 (this one)\n3. #3');

  await world.json(docs, 'stack', 'reparent', 'api');
  await world.json(docs, 'sync');
  await world.json(ui, 'ship', '--stack');
  expect([bases()[0], world.head(origin, 'docs')]).toEqual(['3 docs api', world.head(docs)]);
  expect(hub.pulls[1].body.match(/Part of a stack/g)).toHaveLength(1);
});

describe('inherited commits', () => {
  test.each(someOf(['rebase', 'merge', 'squash']))(
    'that the parent dropped are not absorbed by %s',
    async (method) => {
      const { world, main, api, ui } = stacked();
      world.git(api, 'reset', '--hard', 'HEAD~');
      expect((await world.lwt(ui, 'diff', '--name-only')).stdout).toBe('ui\n');
      const { stderr } = await world.lwt(main, 'absorb', 'ui', '--method', method);
      expect([stderr, world.git(api, 'diff', '--name-only', 'main')]).toEqual([
        expect.stringContaining('"api"'),
        'ui',
      ]);
    },
  );

  longTest('stay when their unmerged parent is renamed with plain git', async () => {
    const { world, main, api, ui, history } = stacked();
    world.git(api, 'branch', '-m', 'renamed');
    world.commit(main, undefined, 'newer');
    await world.json(ui, 'sync');
    expect(history(ui)).toEqual(['ui', 'api', 'newer']);
  });

  longTest('cannot be shed by a merge while their branch lives', async () => {
    const { world, ui, history } = stacked();
    await world.json(ui, 'stack', 'reparent', 'main');
    expect((await world.lwt(ui, 'sync', '--method', 'merge')).stdout).toContain('cannot take it off api');
    await world.json(ui, 'sync');
    expect(history(ui)).toEqual(['ui']);
  });
});

longTest('sync does not rebase away a change that was made in a merge commit', async () => {
  const { world, main, api } = stacked();
  world.commit(main);
  world.git(api, 'merge', '--no-commit', 'main');
  const head = world.commit(api, { extra: 'only here\n' });
  for (const files of [{ clean: 'main\n' }, { api: 'conflict\n' }]) {
    world.commit(main, files);
    expect((await world.lwt(api, 'sync')).stdout).toContain('api skipped: a rebase would lose');
    expect(world.head(api)).toBe(head);
  }
});
