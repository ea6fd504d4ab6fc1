import { join } from 'node:path';
import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

test('the shell ends up somewhere that exists', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.commit(feat, { 'sub/file': '' });
  const screen = await world.tmux.shell(join(feat, 'sub'));
  await screen.run('eval "$(lwt shell-init bash)"');
  expect(await screen.run('lwt rename better; echo "in $PWD"')).toContain(
    `in ${world.path('trees/better/sub')}\n`,
  );
  expect(await screen.run('lwt undo; echo "in $PWD"')).toContain(`in ${feat}/sub\n`);
  expect(await screen.run('lwt absorb; echo "in $PWD"')).toContain(`in ${main}\n`);
  expect(await screen.run('lwt switch -c other; lwt delete; echo "in $PWD"')).toContain(`in ${main}\n`);
});
