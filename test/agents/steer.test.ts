import { spawn } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';
import { hook, withStandIn } from '../support/scenes/agents.ts';
import { tmux } from '../support/scenes/tmux.ts';

test('text arrives as one paste, whatever it holds and even in copy mode; wait and capture follow it', async () => {
  const { world, main, run, heard } = await withStandIn(new InProcessWorld());
  const { session } = await run('job', 'hello', 'done');
  tmux(world, 'copy-mode', '-t', `=${session}:`);
  expect(
    await world.json(main, 'agent', 'send', 'job', 'two\r\nlines $(id) #{x};\x1b[201~\rend'),
  ).toMatchObject({ outcome: 'sent' });
  expect(await world.json(main, 'agent', 'wait', 'job')).toMatchObject([{ name: 'job', state: 'done' }]);
  expect(heard('job')).toEqual([{ prompt: 'hello' }, { prompt: 'two\nlines $(id) #{x};^[[201~\nend' }]);
  expect((await world.json(main, 'agent', 'capture', 'job', '--lines', '1')).text).toBe('Finished: two');
});

test('text goes past an answer that sounds like a question and past a headless agent, but joins no draft', async () => {
  const { world, main, run, heard } = await withStandIn(new InProcessWorld());
  const { path, press, session } = await run('job', 'Users press Enter to confirm', 'done');
  const headless = spawn('sleep', ['600'], { detached: true });
  onTestFinished(() => void headless.kill());
  await world.json(path, 'agent', 'report', 'idle', '--pid', String(headless.pid));
  expect(await world.json(main, 'agent', 'send', 'job', 'yes')).toMatchObject({
    outcome: 'sent',
    agent: 'claude',
  });
  await world.json(main, 'agent', 'wait', 'job', '--for', 'done');
  press('drop');
  await expect.poll(() => tmux(world, 'capture-pane', '-p', '-t', `=${session}:`)).toContain('❯ drop');
  expect([(await world.json(main, 'agent', 'send', 'job', 'more')).reason, heard('job').length]).toEqual([
    'a prompt is half typed there',
    2,
  ]);
});

test.each([
  ['bash --rcfile /dev/null -o vi', 'its agent is not running'],
  ["sh -c 'less README.md; true'", 'its agent is not in front in its pane'],
])('nothing is typed into %s', async (command, reason) => {
  const world = new InProcessWorld();
  const main = world.repository();
  const pid = tmux(world, 'new-session', '-d', '-P', '-F', '#{pane_pid}', '-c', main, `exec ${command}`);
  await expect
    .poll(() => world.run('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'args=']))
    .toMatch(new RegExp(`${pid} +(\\d+ bash|less)`));
  await world.json(main, 'agent', 'report', 'done', '--pid', pid);
  expect(await world.json(main, 'agent', 'send', 'main', 'touch typed')).toMatchObject({
    outcome: 'queued',
    reason,
  });
});

test('an agent that asks gets no text; once allowed it is busy, and the text begins its next turn', async () => {
  const { world, main, run, heard, stateIn, release } = await withStandIn(new InProcessWorld());
  const { press } = await run('job', 'ask', 'waiting');
  expect(await world.json(main, 'agent', 'send', 'job', 'later')).toMatchObject({ outcome: 'queued' });
  expect((await world.json(main, 'agent', 'capture', 'job')).text).toContain('Do you want to proceed?');
  press('Enter');
  await expect.poll(() => stateIn('job')).toBe('busy');
  expect(await world.lwt(main, 'agent', 'wait', 'job', '--timeout', '0')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('job is busy'),
  });
  release();
  await expect.poll(() => heard('job')).toEqual([{ prompt: 'ask' }, { prompt: 'later' }]);
});

test('Esc makes it idle, and nothing is typed into the shell that follows an agent', async () => {
  const { world, main, run, stateIn } = await withStandIn(new InProcessWorld());
  const { press, session } = await run('job', 'ask', 'waiting');
  await expect.poll(() => tmux(world, 'capture-pane', '-p', '-t', `=${session}:`)).toContain('1. Yes');
  press('Escape');
  await expect.poll(() => stateIn('job')).toBe('idle');
  const [{ session: id }] = await world.json(main, 'agent', 'status');
  process.kill(Number(id.slice(1)));
  expect(await world.json(main, 'agent', 'wait', 'job', '--for', 'done')).toMatchObject([{ state: 'ended' }]);
  const shell = tmux(world, 'display-message', '-p', '-t', `=${session}:`, '#{pane_pid}');
  const { path } = await world.listed(main, 'job');
  await expect.poll(() => world.run('ps', ['-o', 'args=', '-p', shell])).toBe('/bin/sh');
  await world.json(path, 'agent', 'report', 'done', '--pid', shell);
  expect(await world.json(main, 'agent', 'send', 'job', 'touch typed')).toMatchObject({
    outcome: 'queued',
    reason: 'its agent is not running',
  });
  const turn = { hook_event_name: 'UserPromptSubmit', session_id: 'next', cwd: path };
  await world.json(path, 'agent', 'report', 'ended', '--pid', shell);
  expect((await hook(world, 'claude', turn)).hookSpecificOutput.additionalContext).toMatch(
    /^The user sent.*\ntouch typed$/,
  );
  expect(await hook(world, 'claude', turn)).toBe('');
});

test("each Codex gets its own terminal's pane and life, though one daemon runs the hooks; a running command is work", async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.script('codex', 'read line');
  const [first, second] = [main, feat].map((cwd) =>
    tmux(world, 'new-session', '-d', '-P', '-F', '#{pane_id}', '-c', cwd, 'codex'),
  );
  const daemon = spawn('sh', [], { cwd: main, env: { ...world.env, TMUX_PANE: first }, detached: true });
  onTestFinished(() => void process.kill(-daemon.pid));
  for (const [session_id, cwd] of Object.entries({ one: main, two: feat }))
    daemon.stdin.write(
      `echo '${JSON.stringify({ hook_event_name: 'PermissionRequest', session_id, cwd, tool_input: { command: 'sleep 600' } })}' | lwt agent hook codex\n`,
    );
  const seen = async () =>
    Object.fromEntries(
      (await world.json(main, 'agent', 'status')).map(({ name, pane, state }) => [name, `${state} ${pane}`]),
    );
  await expect.poll(seen).toEqual({ shop: `waiting ${first}`, feat: `waiting ${second}` });
  tmux(world, 'kill-pane', '-t', first);
  await expect.poll(seen).toEqual({ shop: 'idle null', feat: `waiting ${second}` });
  daemon.stdin.write('sleep 600\n');
  await expect.poll(seen).toEqual({ shop: 'idle null', feat: `busy ${second}` });
});

test('ten at once each get their own prompt and text', async () => {
  const { world, main, heard, release } = await withStandIn(new InProcessWorld());
  world.config(`agent_teams: { ten: [${Array(10).fill('claude')}] }`);
  const names = (await world.json(main, 'agent', 'run', 'work', '--team', 'ten')).map(({ name }) => name);
  await expect.poll(() => names.flatMap(heard)).toHaveLength(10);
  release();
  expect(await world.json(main, 'agent', 'wait', ...names, '--for', 'done')).toHaveLength(10);
  await Promise.all(
    names.map((name) => world.start(main, ['agent', 'send', name], { input: `for ${name}` }).done),
  );
  await expect
    .poll(() => names.map((name) => heard(name).map(({ prompt }) => prompt)))
    .toEqual(names.map((name) => ['work', `for ${name}`]));
});

test("a repository's team and templates need trust, and an agent that joins is told where it is", async () => {
  const { world, main, heard } = await withStandIn(new InProcessWorld());
  world.commit(main, {
    '.wt':
      'agent_presets: { careful: { command: claude, prompt: "Slowly: {prompt}" } }\nagent_teams: { pair: [careful, claude] }\nagent_prompts: { fix: "Fix {prompt}." }',
  });
  const args = ['agent', 'run', '$& it', '--team', 'pair', '--template', 'fix'];
  expect([(await world.lwt(main, ...args)).code, (await world.json(main, 'list')).length]).toEqual([5, 1]);
  await world.json(main, ...args, '--trust');
  await expect
    .poll(() => ['it-careful', 'it-claude'].flatMap(heard))
    .toEqual([{ prompt: 'Slowly: Fix $& it.' }, { prompt: 'Fix $& it.' }]);
  await world.json(main, 'create', 'child', '--from-branch', 'it-claude');
  await world.start(main, ['note', 'edit', 'child'], { input: '- [ ] the rest' }).done;
  world.script('claude', 'echo "$1" > ~/flag; exec agent "$2"');
  await world.json(main, 'agent', 'start', 'child', '--resume');
  await expect
    .poll(() => heard('child')[0]?.prompt ?? '')
    .toMatch(/based on it-claude[\s\S]*claude in it-careful: \$& it[\s\S]*the rest/);
  expect(world.read('home/flag')).toBe('--continue\n');
});
