import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { GitHub } from '../../support/services/github.ts';
import { repositoryState } from '../../support/state.ts';

/** Keeps a process running in `cwd` until the test ends. */
function occupy(cwd: string) {
  const child = spawn('cat', { cwd, detached: true });
  onTestFinished(() => void child.kill());
}

describe('direnv', () => {
  function withEnvrc() {
    const world = new InProcessWorld();
    const main = world.repository();
    world.commit(main, { '.envrc': 'export OURS=1\n' });
    world.script('direnv', 'if [ "$1" = allow ]; then pwd -P >> "$HOME/allowed"; fi');
    world.config('init_commands: [link_topsymlinks]');
    return { world, main };
  }

  test("is told to allow only an .envrc that equals the main worktree's", async () => {
    const { world, main } = withEnvrc();
    world.commit(world.worktree(main, 'edited'), { '.envrc': 'export OTHER=1\n' });
    const { path } = await world.json(main, 'create', 'same');
    await world.json(main, 'create', 'different', '--from-branch', 'edited');
    expect(world.read('home/allowed')).toBe(`${path}\n`);
  });

  // An unchanged .envrc may load any other file of the pull request.
  test.each(['.envrc', 'loaded.sh'])('allows nothing in a pull request that changes %s', async (file) => {
    const { world, main } = withEnvrc();
    const hub = new GitHub(world);
    const [origin, fork] = [hub.host(main, 'acme/shop', 'origin'), hub.host(main, 'stranger/shop')];
    const theirs = world.path('theirs');
    world.git(world.root, 'clone', fork, theirs);
    world.commit(theirs, { [file]: 'export THEIRS=1\n' });
    world.git(theirs, 'push');
    world.git(theirs, 'push', origin, 'HEAD:refs/pull/1/head');
    hub.addPull({ headRefName: 'main', project: 'stranger/shop' });
    const { name, path } = await world.json(main, 'create', '--from-pr', '1');
    expect([world.read(path, file), world.read('home/allowed')]).toEqual(['export THEIRS=1\n', undefined]);
    await world.json(main, 'init', name);
    expect(world.read('home/allowed')).toBeUndefined();
  });
});

test('undo takes a worktree from a process that is using it only when forced', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  const { path } = await world.json(main, 'create', 'busy');
  occupy(path);
  expect(await world.lwt(main, 'undo')).toMatchObject({ code: 5, stderr: expect.stringContaining('in use') });
  expect(existsSync(path)).toBe(true);
  await world.json(main, 'undo', '--force');
  expect(existsSync(path)).toBe(false);
});

describe('over MCP', () => {
  async function connected() {
    const world = new InProcessWorld();
    const main = world.repository();
    const client = new Client({ name: 'test', version: '1' });
    const command = join(world.bin, 'lwt');
    await client.connect(new StdioClientTransport({ command, args: ['mcp'], cwd: main, env: world.env }));
    onTestFinished(() => client.close());
    const send = (name: string, input = {}) => client.callTool({ name, arguments: input });
    const call = async (name: string, input = {}) => JSON.parse((await send(name, input)).content[0].text);
    return { world, main, send, call };
  }

  test('an unknown argument is an error, and a dry run changes nothing', async () => {
    const { world, main, send, call } = await connected();
    await call('create', { name: 'job' });
    const before = repositoryState(world, main);
    for (const [name, input] of [
      ['undo', { dryRun: true }],
      ['delete', { name: 'job', dry_run: true }],
      ['create', { name: 'other', container: 'debian' }],
    ] as const)
      expect((await send(name, input)).isError, name).toBe(true);
    expect((await send('undo', { dry_run: true })).isError).toBeFalsy();
    expect(repositoryState(world, main)).toEqual(before);
  });

  test("an agent undoes its own operations by id, and leaves another's worktree", async () => {
    const { call } = await connected();
    const [mine, theirs] = [await call('create', { name: 'mine' }), await call('create', { name: 'theirs' })];
    const present = () => [mine, theirs].map(({ path }) => existsSync(path));
    const deleted = await call('delete', { name: 'mine' });
    expect([mine.operation, deleted.operation]).toEqual([expect.any(String), expect.any(String)]);
    await call('undo', { id: deleted.operation });
    expect(present()).toEqual([true, true]);
    await call('undo', { id: mine.operation });
    expect(present()).toEqual([false, true]);
  });

  test('undo takes a worktree that is in use only when forced', async () => {
    const { call } = await connected();
    const { path } = await call('create', { name: 'busy' });
    occupy(path);
    expect(await call('undo')).toMatchObject({
      error: { code: 'refused', message: expect.stringContaining('in use') },
    });
    expect(existsSync(path)).toBe(true);
    await call('undo', { force: true });
    expect(existsSync(path)).toBe(false);
  });
});
