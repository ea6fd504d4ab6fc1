import { expect, test } from 'vitest';
import { report } from '../support/scenes/agents.ts';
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

test('a desktop notification names the agent and its worktree', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.config('agent_notify: desktop');
  world.script('notify-send', 'echo "$3" > "$HOME/notified"');
  await report(world, feat, 'PreToolUse');
  await (await world.open(main)).see(/feat.*busy/);
  await report(world, feat, 'Stop');
  await expect.poll(() => world.read('home/notified')).toBe('claude is done in feat\n');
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
