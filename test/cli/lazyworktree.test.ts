import { expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';

import { hosted, withPull } from '../support/scenes/github.ts';

test('its flags, commands and JSON fields work under the name lwt, and stay out of help', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.origin(main);
  world.commit(feat);
  const made = await world.json(
    main,
    '-w',
    world.path('w'),
    '-C',
    'lw.copy=a',
    '-C',
    'lw.branch_prefix=me/',
    'create',
    '--branch',
    'feat',
    '--tags',
    'a,b',
    '--note',
    'Hello',
    '--silent',
  );
  expect(made).toMatchObject({
    branch: expect.stringMatching(/^me\/feat-[a-z]+-[a-z]+$/),
    tags: ['a', 'b'],
    path: expect.stringContaining(world.path('w')),
  });
  expect(await world.json(main, 'worktrees', 'context', made.name)).toMatchObject({
    worktree: { unpushed: 1, note_present: true, agent_count: 0, agent_open: false },
    note: { worktree_name: made.name, note: 'Hello' },
    agent_sessions: [],
  });
  expect(await world.json(main, 'worktrees', 'resolve', '--path', `${feat}/inner`)).toMatchObject({
    resolved_by: 'path-prefix',
    worktree: { name: 'feat' },
  });
  expect(await world.json(main, 'worktrees', 'list', '--limit', '1')).toMatchObject({
    count: 1,
    limit: 1,
    items: [{ name: 'shop', unpushed: 0 }],
  });
  expect((await world.lwt(main, 'ls', '-m', '-p')).stdout).toBe(`${main}\n`);
  expect((await world.json(main, 'describe', 'list')).flags).toContainEqual(
    expect.objectContaining({ name: 'pristine', aliases: ['p'], type: 'bool' }),
  );
  expect(
    await world.json(
      feat,
      'note',
      'edit',
      '-i',
      world.write(world.path('n'), '---\ncolor: "#FF0000"\n---\nText\n'),
    ),
  ).toMatchObject({ note: 'Text', color: '#FF0000' });
  const help = (await world.lwt(main, '--help')).stdout + (await world.lwt(main, 'create', '--help')).stdout;
  expect(help).not.toMatch(/describe|setup-hooks|--silent|--config |--no-workspace/);
});

test.each([false, true])('where the two clash, the name decides (lazyworktree: %s)', async (isTheirs) => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.git(main, 'remote', 'add', 'origin', 'git@github.com:acme/shop.git');
  world.worktree(main, 'folder', 'branch');
  if (isTheirs) world.asLazyWorktree();
  const ran = await world.lwt(
    main,
    'exec',
    '--json',
    'echo "$REPO_NAME $REPO_OWNER [${LAZYWORKTREE_TYPE-unset}]"; exit 3',
  );
  expect([ran.code, JSON.parse(ran.stdout)]).toMatchObject([
    isTheirs ? 0 : 3,
    { exit_code: 3, stdout: `${isTheirs ? 'acme/' : ''}shop acme []\n` },
  ]);
  expect(await world.json(main, 'rename', 'folder', 'next')).toMatchObject({
    old_name: 'folder',
    new_name: 'next',
    branch: isTheirs ? 'branch' : 'next',
  });
  expect(Array.isArray(await world.json(main, 'delete', 'next'))).toBe(!isTheirs);
});

test('templates, scripts and hooks get the pull request; -U brings its worktree up to date', async () => {
  const { world, main, feat, origin } = withPull({ title: 'Dark $(touch p) mode' });
  world.git(main, 'worktree', 'remove', feat);
  world.config(`ci_remote: auto
pr_branch_name_template: "{pr_author}-{number}-{generated}"
branch_name_script: echo "Made $LAZYWORKTREE_TYPE"
init_commands: ['echo "$LAZYWORKTREE_TITLE|$LAZYWORKTREE_SUGGESTED_NAME" > ~/seen']`);
  world.git(origin, 'update-ref', 'refs/pull/1/head', 'feat');
  const { name, path } = await world.json(main, 'create', '--from-pr', '1');
  expect([name, world.read('home/seen')]).toEqual([
    'contributor-1-1-made-pr',
    'Dark $(touch p) mode|contributor-1-1-dark-touch-p-mode\n',
  ]);
  world.commit(path);
  await world.json(main, 'create', '--from-pr', '1', '-U');
  expect(world.head(path)).toBe(world.head(origin, 'feat'));
});

test('-I chooses an issue by number, -N checks it out in place, and undo goes back', async () => {
  const { world, main, hub } = hosted();
  hub.issues.push(
    ...['Login', 'Logout', 'Other'].map((title, at) => ({
      number: at + 1,
      title,
      body: '',
      url: 'https://x.invalid',
    })),
  );
  const args = ['create', '-I', '-q', 'log', '-N', '-x', 'touch ran', '--exec-mode', 'direct'];
  expect(await world.start(main, args, { input: '2\n' }).done).toMatchObject({
    code: 0,
    stdout: `${main}\n`,
  });
  expect([world.git(main, 'branch', '--show-current'), world.read(main, 'ran')]).toEqual([
    'issue-2-logout',
    '',
  ]);
  await world.json(main, 'undo');
  expect(world.git(main, 'branch', '--format=%(HEAD)%(refname:short)')).toBe(' feat\n*main');
});
