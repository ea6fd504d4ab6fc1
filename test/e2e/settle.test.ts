import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

const text = (first: string, last: string) => [first, ...'123456789', last, ''].join('\n');

function clashing() {
  const world = new World();
  const main = world.repository();
  world.commit(main, { z: text('base', 'base') });
  const feat = world.worktree(main, 'feat');
  world.commit(main, { z: text('main', 'main') }, 'From main');
  world.commit(feat, { z: text('feat', 'feat'), clean: '' }, 'From feat');
  return { world, main, feat };
}

test('an absorb that would conflict leads to a sync, whose conflicts are settled on screen', async () => {
  const { world, feat } = clashing();
  const screen = await world.open(feat);
  await screen.type('A\r');
  await screen.see('Sync feat first?');
  await screen.type('y');
  await screen.see('Sync paused: feat is rebasing 1/1 · 2, enter settles 1 file');
  await screen.type('2\r');
  await screen.see('2 conflicts', /o +main +\w{7} From main/, /t +feat +\w{7} From feat/);
  await screen.type('out');
  await screen.see('z  1 conflict');
  await screen.type('b');
  await screen.see('settled and staged', 'm continues or aborts');
  await screen.type('mc');
  await screen.see('Synced 1 of 1');
  expect(world.git(feat, 'show', 'feat:z')).toBe(text('feat', 'main\nfeat').trimEnd());
});

test('git mergetool is one key away', async () => {
  const { world, main, feat } = clashing();
  world.git(main, 'config', 'merge.tool', 'mine');
  world.git(main, 'config', 'mergetool.mine.cmd', 'echo by the tool > "$MERGED"');
  world.git(main, 'config', 'mergetool.mine.trustExitCode', 'true');
  world.gitExpectingFailure(feat, 'merge', 'main');
  const screen = await world.open(feat);
  await screen.type('2\rM');
  await screen.see('m continues or aborts');
  expect(world.git(feat, 'show', ':z')).toBe('by the tool');
});
