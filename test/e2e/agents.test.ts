import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { World } from '../support/world.ts';

/** Sends an event as an agent would. The test's own process is then the agent's. */
async function report(world: World, cwd: string, event: string, fields = {}) {
  const input = JSON.stringify({ hook_event_name: event, session_id: 'one', cwd, ...fields });
  const result = await world.start(cwd, ['agent', 'hook', 'claude'], { input }).done;
  expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
}

async function states(world: World, cwd: string) {
  return (await world.listed(cwd, 'feat')).agents.map(({ state }) => state);
}

describe('agent setup', () => {
  test('is repeatable, keeps other settings and a link, and can be taken out again', async () => {
    const world = new World();
    const settings = { model: 'any', hooks: { Stop: [{ hooks: [{ type: 'command', command: 'mine' }] }] } };
    const original = `${JSON.stringify(settings, null, '\t')}\n`;
    const file = join(world.folder('home/.claude'), 'settings.json');
    symlinkSync(world.write(world.path('dotfiles/claude.json'), original), file);
    const setUp = async (...flags: string[]) =>
      (await world.json(world.home, 'agent', 'setup', ...flags)).map(({ changed }) => changed);
    expect(await setUp('--dry-run')).toEqual([true, true]);
    expect([world.read(file), existsSync(join(world.home, '.codex'))]).toEqual([original, false]);
    expect([await setUp(), await setUp()].flat()).toEqual([true, true, false, false]);
    const { model, hooks } = JSON.parse(world.read(file));
    expect([model, hooks.Stop.length, lstatSync(file).isSymbolicLink()]).toEqual(['any', 2, true]);

    const { feat } = world.withFeat();
    const codex = JSON.parse(world.read('home/.codex/hooks.json')).hooks.Stop[0].hooks[0].command;
    world.run('sh', ['-c', codex], { input: JSON.stringify({ hook_event_name: 'Stop', cwd: feat }) });
    expect((await world.listed(feat, 'feat')).agents).toMatchObject([{ agent: 'codex', state: 'done' }]);
    await setUp('--remove');
    expect(world.read(file)).toBe(original);
  });

  test.each(['{"model": ', '[]', '{"hooks": {"Stop": 1}}'])('leaves %s alone', async (content) => {
    const world = new World();
    const file = world.write(join(world.home, '.claude/settings.json'), content);
    const { code, stderr } = await world.lwt(world.home, 'agent', 'setup');
    expect([code, stderr, world.read(file)]).toEqual([2, expect.stringContaining(file), content]);
  });
});

test('the hook is silent and succeeds, whatever it is given', async () => {
  const world = new World();
  const env = { XDG_STATE_HOME: world.write(world.path('a file'), '') };
  for (const input of ['', 'null', '{', '{"hook_event_name":"Stop"}', '{"cwd":5,"session_id":{}}']) {
    const result = await world.start(world.home, ['agent', 'hook', 'claude'], { input, env }).done;
    expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
  }
});

test('each agent has its state, and a result stays unread until the worktree is visited', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  await report(world, world.folder('trees/feat/deep'), 'UserPromptSubmit');
  await report(world, feat, 'Notification', { session_id: '../two', notification_type: 'permission_prompt' });
  expect(await states(world, main)).toEqual(['waiting', 'busy']);
  await report(world, feat, 'SessionEnd', { session_id: '../two' });
  await report(world, feat, 'Stop');
  await report(world, feat, 'PostToolUse', { agent_id: 'late subagent' });
  await report(world, feat, 'Notification', { notification_type: 'idle_prompt' });
  expect(await states(world, main)).toEqual(['done']);
  await world.json(main, 'switch', 'feat');
  expect(await states(world, main)).toEqual(['idle']);
});

test('a dead or silent agent decays to idle, and only a working one keeps prune away', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.commit(feat);
  world.git(main, 'merge', 'feat');
  const event = JSON.stringify({ hook_event_name: 'PreToolUse', session_id: 'one', cwd: feat });
  const script =
    'child_process.execSync("lwt agent hook claude", { input: process.argv[1] }); process.stdin.resume()';
  const agent = spawn(process.execPath, ['-e', script, event], { env: world.env, cwd: world.home });
  onTestFinished(() => void agent.kill());
  await expect.poll(() => states(world, main)).toEqual(['busy']);
  expect(await world.json(main, 'prune', '--yes')).toMatchObject({
    items: [],
    kept: [{ name: 'feat', reason: expect.stringContaining('claude') }],
  });
  agent.kill();
  await once(agent, 'exit');
  expect(await states(world, main)).toEqual(['idle']);

  await report(world, feat, 'PreToolUse');
  const file = join(world.home, '.local/state/lwt/agents/claude-one.json');
  world.write(file, world.read(file).replace(/"at":\d+/, `"at":${Date.now() - 3_600_000}`));
  expect(await states(world, main)).toEqual(['idle']);
  expect((await world.json(main, 'prune', '--yes')).items).toHaveLength(1);
});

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
  screen.press('a');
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
  screen.press('r');
  await screen.see(new RegExp(`${name}.*tmux`));
  await screen.select(name);
  screen.press('e');
  await screen.see('thinking about it');
  screen.press('Escape');
  await screen.seeNo('thinking about it');
  screen.type('+Second job\x13');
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
  screen.press('C-r');
  await screen.see('Repositories');
  screen.press('j', 'Enter');
  await screen.see(/feat.*waiting/);
});

test('the skill is installed and removed, and one of your own is left', async () => {
  const world = new World();
  const { files } = await world.json(world.home, 'skill', 'install');
  expect(world.read(files[0])).toMatch(/^---\nname: lwt\ndescription: /);
  await world.json(world.home, 'skill', 'uninstall');
  expect(files.filter(existsSync)).toEqual([]);
  world.write(files[0], 'mine');
  expect([(await world.lwt(world.home, 'skill', 'install')).code, world.read(files[0])]).toEqual([5, 'mine']);
});
