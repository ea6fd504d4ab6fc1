import { expect, test } from 'vitest';
import { withPull } from '../support/scenes/github.ts';
import { World } from '../support/world.ts';

test('labels, tags, tasks, filters, ctrl+g and reset work from the keyboard', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.edit(feat, { new: 'x\n' });
  const screen = await world.open(main);
  await screen.type('jetui\r');
  await screen.palette('Browse by tag');
  await screen.see(/ui +1 worktree/);
  await screen.press('Enter');
  await screen.see('tag:ui');
  await screen.type('Tawrite tests\r');
  await screen.see('[ ] write tests');
  await screen.press('Escape', 'Escape');
  await screen.type('fis:dirty\r\x07yAll of it\x13');
  await screen.see('Committed');
  await screen.press('Escape');
  await screen.select('feat');
  await screen.palette('Reset the branch');
  await screen.see('loses 1 commit');
  await screen.press('y');
  await screen.see('feat is now at main');
  expect(world.head(feat)).toBe(world.head(main));
});

test("a pull request is a link, and ctrl+v hands a check's log to ci_script_pager", async () => {
  const { world, feat, hub } = withPull();
  hub.checks.push({
    name: 'Unit tests',
    conclusion: 'FAILURE',
    databaseId: 9,
    startedAt: '2026-01-01T00:00:00Z',
    checkSuite: { workflowRun: { databaseId: 4, event: 'push', workflow: { name: 'CI' } } },
  });
  world.config(
    `auto_fetch_prs: true\nci_script_pager: 'echo "$LW_CI_JOB_NAME_CLEAN $LW_CI_RUN_ID $LW_CI_STARTED_AT $(cat)" > ~/seen'`,
  );
  const screen = await world.tmux.shell(feat);
  world.tmux.run('pipe-pane', `cat > ${world.path('raw')}`);
  await screen.enter('lwt');
  await screen.see('#1');
  await screen.press('C-v');
  await expect
    .poll(() => world.read('home/seen'))
    .toMatch(/^ci-unit-tests 4 2026-01-01T00:00:00Z .*job 9 broke/);
  expect(world.read('raw')).toMatch(
    /\x1b\]8;;https:\/\/github.com\/acme\/shop\/pull\/1\x07(\x1b\[[\d;]*m)*#1\x1b\]8;;\x07/,
  );
});

test("a jump gives the tmux window the worktree's colour, and takes it away again", async () => {
  const world = new World();
  const { main } = world.withFeat();
  const screen = await world.tmux.shell(main, {
    env: { TMUX: `${world.path('terminal')},1,0`, TMUX_PANE: '%0' },
  });
  await screen.run('eval "$(lwt shell-init bash)"; lwt note edit feat --color teal; lwt switch feat');
  expect(screen.property('#{window-status-style}')).toBe('bg=#008080,fg=white');
  await screen.run('lwt switch 0');
  expect(screen.property('#{window-status-style}')).toBe('default');
});
