import { spawn } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { allProcesses, fromLsof } from '../../src/system/process-table.ts';
import { World } from '../support/world.ts';

test.each([
  ['this system', allProcesses],
  ['lsof, as on macOS', fromLsof],
])('a process and its folder are found through %s', async (_name, list) => {
  const cwd = new World().folder('a place 界');
  vi.stubEnv('LC_ALL', 'C');
  const child = spawn('cat', { cwd, detached: true });
  onTestFinished(() => void child.kill());
  expect((await list()).find(({ pid }) => pid === child.pid)).toMatchObject({
    parent: process.pid,
    group: child.pid,
    name: 'cat',
    cwd,
  });
});
