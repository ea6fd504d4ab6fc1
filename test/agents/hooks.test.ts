import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';
import { hook, report } from '../support/scenes/agents.ts';

const TEN = [...'0123456789'].map((digit) => `line ${digit}\n`).join('');

/** `feat` has changed line 2 in a commit, and lines 8 and 9 since. */
function withRival() {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { 'src/a b.js': TEN, '.gitignore': '.env\n' });
  const [feat, mine, old] = ['feat', 'mine', 'old'].map((name) => world.worktree(main, name));
  world.commit(feat, { 'src/a b.js': TEN.replace('1', 'x') });
  world.edit(feat, { 'src/a b.js': TEN.replace(/[178]/g, 'x'), 'new.js': 'new', '.env': 'secret' });
  world.commit(main, { 'src/a b.js': `${TEN}more\n` });
  return { world, main, feat, mine, old };
}

test('conflicts --file names the lines that git does, and no worktree that is merely behind or merged', async () => {
  const { world, main, feat, mine } = withRival();
  const asked = (cwd: string, file: string) => world.json(cwd, 'conflicts', '--file', file);
  expect(world.git(feat, 'diff', '-U0', '--merge-base', 'main').match(/\+[\d,]+ @@/g)).toEqual([
    '+2 @@',
    '+8,2 @@',
  ]);
  expect(await asked(join(mine, 'src'), 'a b.js')).toEqual([
    {
      name: 'feat',
      path: feat,
      change: 'modified',
      lines: [
        [2, 2],
        [8, 9],
      ],
    },
  ]);
  expect([
    await asked(mine, 'new.js'),
    await asked(mine, '.env'),
    await asked(feat, 'src/a b.js'),
  ]).toMatchObject([[{ change: 'added' }], [], []]);
  world.git(feat, 'checkout', '.');
  world.git(main, 'merge', '--squash', 'feat');
  world.git(main, 'commit', '-m', 'Squashed');
  expect(await asked(mine, 'src/a b.js')).toEqual([]);
});

test('with the option, each agent hears of a file once, in its own words, and is not held back', async () => {
  const { world, mine, old } = withRival();
  const file = join(mine, 'src/a b.js');
  const edit = {
    hook_event_name: 'PreToolUse',
    session_id: 'one',
    cwd: mine,
    tool_name: 'Edit',
    tool_input: { file_path: file },
  };
  const additionalContext = expect.stringContaining('"src/a b.js": "feat" changed lines 2, 8-9.');
  expect([
    await hook(world, 'claude', edit),
    await hook(world, 'claude --warn-conflicts', { ...edit, tool_name: 'Read' }),
  ]).toEqual(['', '']);
  expect(await hook(world, 'claude --warn-conflicts', edit)).toEqual({
    hookSpecificOutput: { hookEventName: 'PreToolUse', additionalContext },
  });
  expect(await hook(world, 'claude --warn-conflicts', edit)).toBe('');
  expect(
    await hook(world, 'copilot preToolUse --warn-conflicts', {
      sessionId: 'two',
      cwd: mine,
      toolName: 'edit',
      toolArgs: { path: file },
    }),
  ).toEqual({ additionalContext });
  await world.lwt(mine, 'agent', 'prepare-warnings');
  // What it knows of `old` is out of date now.
  world.git(old, 'merge', 'main');
  world.commit(old, { 'src/a b.js': `${TEN}less\n` });
  const patch = { command: '*** Begin Patch\n*** Update File: src/a b.js\n*** End Patch' };
  expect(
    (
      await hook(world, 'codex --warn-conflicts', {
        ...edit,
        session_id: 'three',
        tool_name: 'apply_patch',
        tool_input: patch,
      })
    ).hookSpecificOutput.additionalContext,
  ).toContain('"old" changed line 11;');
});

test('Gemini, Copilot, opencode and any other agent report through what setup writes', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.write(join(world.home, '.gemini/settings.json'), '{"hooks": {"enabled": true}}');
  for (const name of ['copilot', 'opencode']) world.script(name, '');
  const files = Object.fromEntries(
    (await world.json(main, 'agent', 'setup')).map(({ agent, file }) => [agent, file]),
  );
  const hooksOf = (agent: string) => JSON.parse(world.read(files[agent])).hooks;
  const send = (command: string, input: object) =>
    world.run('sh', ['-c', command], { input: JSON.stringify({ cwd: feat, ...input }) });
  expect([
    hooksOf('gemini').enabled,
    hooksOf('gemini').AfterAgent[0].hooks[0].timeout,
    hooksOf('codex').SessionEnd[0].hooks[0].timeout,
  ]).toEqual([true, 3000, 3]);
  send(hooksOf('gemini').Notification[0].hooks[0].command, {
    hook_event_name: 'Notification',
    session_id: 'g',
    notification_type: 'ToolPermission',
  });
  send(hooksOf('copilot').agentStop[0].bash, { sessionId: 'c' });
  const plugin = world.write(
    world.path('plugin.mjs'),
    `${world.read(files.opencode)}
    const { event } = await Lwt({ directory: process.argv[2] });
    await event({ event: { type: 'session.created', properties: { info: { id: 'sub', parentID: 'o' } } } });
    for (const [type, sessionID] of [['permission.asked', 'o'], ['session.idle', 'sub']]) await event({ event: { type, properties: { sessionID } } });`,
  );
  world.run('node', [plugin, feat]);
  expect(JSON.parse(world.read('home/.local/state/lwt/agents/opencode-o.json')).data.state).toBe('waiting');
  await world.start(feat, ['agent', 'report', 'busy', '--agent', 'aider']).done;
  const states = Object.fromEntries(
    (await world.listed(main, 'feat')).agents.map(({ agent, state }) => [agent, state]),
  );
  expect(states).toEqual({ gemini: 'waiting', copilot: 'done', aider: 'busy', opencode: 'idle' });
  await world.json(main, 'agent', 'setup', '--remove');
  expect([existsSync(files.copilot), existsSync(files.opencode), hooksOf('gemini')]).toEqual([
    false,
    false,
    { enabled: true },
  ]);
});

test('an old Claude Code gets no event that would void its settings, and options stay on until they are removed', async () => {
  const world = new InProcessWorld();
  const setUp = async (...flags: string[]) => {
    await world.json(world.home, 'agent', 'setup', ...flags);
    return world.read('home/.claude/settings.json');
  };
  world.script('claude', 'echo "2.1.60 (Claude Code)"');
  await setUp('--worktrees');
  expect(await setUp('--warn-conflicts')).toMatch(
    /^(?![\s\S]*StopFailure)[\s\S]*--warn-conflicts[\s\S]*WorktreeCreate/,
  );
  expect(await setUp('--remove', '--worktrees')).toMatch(/^(?![\s\S]*Worktree)[\s\S]*--warn-conflicts/);
});

test("Claude Code's worktrees get lwt's set-up and trash, and an untrusted .wt is skipped", async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { '.wt': 'init_commands: [touch untrusted]' });
  world.config('init_commands: ["echo noise; echo $WORKTREE_PORT > port"]');
  await world.json(main, 'agent', 'setup', '--worktrees');
  const { hooks } = JSON.parse(world.read('home/.claude/settings.json'));
  const fire = (event: string, fields: object) =>
    world.run('sh', ['-c', hooks[event][0].hooks[0].command], {
      cwd: world.home,
      input: JSON.stringify({ hook_event_name: event, cwd: main, ...fields }),
    });
  const path = fire('WorktreeCreate', { name: 'bold-oak' });
  expect([
    world.git(path, 'status', '-s'),
    world.read(path, 'port'),
    fire('WorktreeCreate', { name: 'bold-oak' }),
  ]).toEqual(['?? port', expect.stringMatching(/^2\d{4}\n/), path]);
  expect([fire('WorktreeRemove', { worktree_path: path }), existsSync(path)]).toEqual(['', false]);
  await world.json(main, 'undo');
  expect(existsSync(join(path, 'port'))).toBe(true);
  expect(() => fire('WorktreeRemove', { worktree_path: main })).toThrow(/main worktree/);
});

test('the hook notifies while lwt is closed', async () => {
  const world = new InProcessWorld();
  const { feat } = world.withFeat();
  world.config('agent_notify: desktop');
  world.script('notify-send', 'echo "$3" >> "$HOME/notified"');
  await report(world, feat, 'PermissionRequest');
  await report(world, feat, 'Notification', { notification_type: 'permission_prompt' });
  await expect.poll(() => world.read('home/notified')).toBe('claude is waiting in feat\n');
  await report(world, feat, 'Stop');
  await expect
    .poll(() => world.read('home/notified'))
    .toBe('claude is waiting in feat\nclaude is done in feat\n');
});

test('an agent is not warned of what its branch has inherited', async () => {
  const { world, main, feat } = withRival();
  world.git(feat, 'commit', '-am', 'The rest');
  const { path: cwd } = await world.json(main, 'create', 'child', '--from-branch', 'feat');
  world.commit(cwd, { 'src/a b.js': 'rewritten\n' });
  const edit = {
    hook_event_name: 'PreToolUse',
    session_id: 'one',
    cwd,
    tool_name: 'Edit',
    tool_input: { file_path: 'src/a b.js' },
  };
  expect(await hook(world, 'claude --warn-conflicts', edit)).toBe('');
  world.edit(feat, { 'src/a b.js': 'newer\n' });
  expect((await hook(world, 'claude --warn-conflicts', edit)).hookSpecificOutput.additionalContext).toContain(
    '"feat" changed',
  );
});
