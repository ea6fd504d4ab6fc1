import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';
import { report } from '../support/scenes/agents.ts';
import type { World } from '../support/world.ts';

async function states(world: World, cwd: string) {
  return (await world.listed(cwd, 'feat')).agents.map(({ state }) => state);
}

describe('agent setup', () => {
  test('is repeatable, keeps other settings and a link, and can be taken out again', async () => {
    const world = new InProcessWorld();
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
    const world = new InProcessWorld();
    const file = world.write(join(world.home, '.claude/settings.json'), content);
    const { code, stderr } = await world.lwt(world.home, 'agent', 'setup');
    expect([code, stderr, world.read(file)]).toEqual([2, expect.stringContaining(file), content]);
  });
});

test('the hook is silent and succeeds, whatever it is given', async () => {
  const world = new InProcessWorld();
  const env = { XDG_STATE_HOME: world.write(world.path('a file'), '') };
  for (const input of ['', 'null', '{', '{"hook_event_name":"Stop"}', '{"cwd":5,"session_id":{}}']) {
    const result = await world.start(world.home, ['agent', 'hook', 'claude'], { input, env }).done;
    expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
  }
});

test('each agent has its state, and a result stays unread until the worktree is visited', async () => {
  const world = new InProcessWorld();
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
  const world = new InProcessWorld();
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

test('the skill is installed and removed, and one of your own is left', async () => {
  const world = new InProcessWorld();
  const { files } = await world.json(world.home, 'skill', 'install');
  expect(world.read(files[0])).toMatch(/^---\nname: lwt\ndescription: /);
  await world.json(world.home, 'skill', 'uninstall');
  expect(files.filter(existsSync)).toEqual([]);
  world.write(files[0], 'mine');
  expect([(await world.lwt(world.home, 'skill', 'install')).code, world.read(files[0])]).toEqual([5, 'mine']);
});
