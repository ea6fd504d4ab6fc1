import { expect, test } from 'vitest';
import { report, withStandIn } from '../support/scenes/agents.ts';
import { World } from '../support/world.ts';

test('the interface follows agents, rings, and goes to the one that waits', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const other = world.worktree(main, 'other');
  world.config('agent_notify: bell');
  await report(world, other, 'PreToolUse');
  const screen = await world.open(main);
  await screen.see(/other.*busy/);
  expect(screen.property('#{window_bell_flag}')).toBe('0');
  await report(world, feat, 'Stop', { session_id: 'two' });
  await report(world, other, 'PermissionRequest');
  await screen.see(/other.*waiting/, /feat.*done/);
  await expect.poll(() => screen.property('#{window_bell_flag}')).toBe('1');
  await screen.press('a');
  await screen.seeSelected('other');
});

test('agent run hands over the prompt as data, and the interface shows the pane', async () => {
  const world = new World();
  const main = world.repository();
  const screen = await world.open(main);
  world.script('helper', 'printf %s "$2" > prompt.txt; echo "thinking about it"; exec cat');
  world.config('agent_command: helper --flag');
  const prompt = `Fix $(touch p) 'it' "now" #(touch p);\n${'long '.repeat(5000)}\\;`;
  const { path, name, session } = await world.json(main, 'agent', 'run', prompt);
  await expect.poll(() => world.read(path, 'prompt.txt')).toBe(prompt);
  expect(world.git(path, 'status', '-s')).toBe('?? prompt.txt');
  expect(world.run('tmux', ['list-sessions', '-F', '#{session_name}'])).toBe(session);
  await screen.press('r');
  await screen.see(new RegExp(`${name}.*tmux`));
  await screen.select(name);
  await screen.press('e');
  await screen.see('thinking about it');
  await screen.press('Escape');
  await screen.seeNo('thinking about it');
  await screen.type('+Second job\x13');
  await screen.see('An agent is at work in second-job');

  world.config('agent_command: absent');
  expect((await world.lwt(main, 'agent', 'run', 'Third')).stderr).toContain('agent_command');
  expect(await world.json(main, 'list')).toHaveLength(3);
});

test('status, the list and the switcher cover every known repository', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const [blog, gone] = [world.repository('blog'), world.repository('gone')];
  for (const path of [main, blog, gone]) await world.json(path, 'list');
  world.run('rm', ['-rf', gone]);
  await report(world, feat, 'PermissionRequest');
  expect(await world.json(world.home, 'agent', 'status')).toMatchObject([
    { repo: 'shop', name: 'feat', state: 'waiting' },
  ]);
  const listed = await world.json(world.home, 'list', '--all-repos');
  expect(listed.map(({ repo, name }) => `${repo} ${name}`).sort()).toEqual([
    'blog blog',
    'shop feat',
    'shop shop',
  ]);
  const screen = await world.open(blog);
  await screen.press('C-r');
  await screen.see('Repositories');
  await screen.press('j', 'Enter');
  await screen.see(/feat.*waiting/);
});

test('review comments go to the agent with their lines, and the dashboard shows its pane live', async () => {
  const { world, main, run, heard } = await withStandIn(new World());
  world.config('agent_checkpoints: true');
  await run('job', 'write README.md', 'done');
  const screen = await world.open(main);
  await screen.select('job');
  await screen.press('b');
  await screen.type('/write README\riSay more\x13');
  await screen.see('1 comment', '┃ Say more');
  await screen.press('S');
  await screen.see('Sent to claude in job');
  await expect
    .poll(() => heard('job')[1]?.prompt)
    .toBe('Please address these review comments.\n\nREADME.md:1\n> -one\n> +write README.md\nSay more');
  await screen.press('q', 'C-t');
  await screen.see(/● done +claude +shop +job .*\+1 −3/, 'Finished: Please');
  await screen.type('iask\x13');
  await screen.see(/waiting +claude/, 'Do you want to proceed?');
  await screen.press('o', 'C');
  await screen.see('Checkpoints of job');
  await screen.press('Enter', 'r');
  await screen.see('job, checkpoint 1', '+write README.md');
});

test('marked worktrees are absorbed together, after a hunk was taken from a third', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const [other, rival] = ['other', 'rival'].map((name) => world.worktree(main, name));
  world.commit(other, { other: '' });
  world.edit(rival, { 'README.md': 'one\nbetter\nthree\n' });
  const screen = await world.open(main);
  await screen.select('feat');
  await screen.type('Wrival\r');
  await screen.see('rival → feat');
  await screen.press('t');
  await screen.see('Took lines of README.md');
  world.git(feat, 'commit', '-am', 'Taken');
  await screen.press('q', 'r', 'Space');
  await screen.select('other');
  await screen.press('Space', 'A', 'Enter');
  await screen.see('Absorbed feat, other into main');
  expect([world.read(main, 'README.md'), world.read(main, 'other')]).toEqual(['one\nbetter\nthree\n', '']);
});
