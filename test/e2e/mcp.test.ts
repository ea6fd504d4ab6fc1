import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished, test } from 'vitest';
import { World } from '../support/world.ts';

async function connect(world: World, cwd: string) {
  const client = new Client({ name: 'test', version: '1' });
  const command = join(world.bin, 'lwt');
  await client.connect(new StdioClientTransport({ command, args: ['mcp'], cwd, env: world.env }));
  onTestFinished(() => client.close());
  const call = async (name: string, input = {}) =>
    JSON.parse((await client.callTool({ name, arguments: input })).content[0].text);
  return { client, call };
}

test('the tools say which of them only read, and which destroy', async () => {
  const world = new World();
  const { tools } = await (await connect(world, world.repository())).client.listTools();
  const having = (hint: string) => tools.filter((tool) => tool.annotations[hint]).map(({ name }) => name);
  expect(having('readOnlyHint')).toEqual(['list', 'diff', 'conflicts']);
  expect(having('destructiveHint')).toEqual(['delete', 'sync', 'note', 'undo']);
});

test('an agent can work through the tools, under the same guards', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const { call } = await connect(world, main);
  const { path } = await call('create', { name: 'job' });
  world.commit(main);
  expect(await call('sync', { name: 'job' })).toMatchObject([{ branch: 'job', outcome: 'rebased' }]);
  world.edit(path, { 'README.md': 'job\n' });
  world.edit(feat, { 'README.md': 'feat\n' });
  expect((await call('diff', { name: 'job' })).patch).toContain('+job');
  expect(await call('conflicts')).toMatchObject([{ conflicts: ['README.md'] }]);
  await call('note', { name: 'job', text: 'Half done' });
  expect(await world.json(main, 'list')).toMatchObject(await call('list'));

  expect(await call('delete', { name: 'job' })).toMatchObject({ error: { code: 'refused' } });
  expect(await call('delete', { name: 'shop', force: true })).toMatchObject({ error: { code: 'refused' } });
  await call('delete', { name: 'job', force: true });
  expect(existsSync(path)).toBe(false);
  await call('undo');
  expect([world.read(path, 'README.md'), (await call('note', { name: 'job' })).note.trim()]).toEqual([
    'job\n',
    'Half done',
  ]);
});

test("it cannot grant trust, and a hook's output stays out of the protocol", async () => {
  const world = new World();
  const main = world.repository();
  world.commit(main, { '.wt': 'init_commands: [touch untrusted]' });
  world.config('init_commands: ["echo noise; cat; touch mine"]');
  const { path } = await (await connect(world, main)).call('create', { name: 'job' });
  expect(world.git(path, 'status', '-s')).toBe('?? mine');
});

test('outside a repository a call fails, and the server stays', async () => {
  const world = new World();
  const { client, call } = await connect(world, world.home);
  expect((await call('list')).error.message).toContain('repository');
  expect(await client.ping()).toEqual({});
});
