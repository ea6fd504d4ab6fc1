// src/git/run.ts leans on parts of simple-git that are no public promise. These tests say when an upgrade changes them.
import { readFileSync } from 'node:fs';
import { simpleGit } from 'simple-git';
import { afterEach, expect, test, vi } from 'vitest';
import { runGit } from '../../src/git/run.ts';
import { World } from '../support/world.ts';

afterEach(() => vi.restoreAllMocks());

test('its version is pinned', () => {
  expect(JSON.parse(readFileSync('package.json', 'utf8')).devDependencies['simple-git']).toMatch(
    /^\d+\.\d+\.\d+$/,
  );
});

test('its errors callback hands over the exit code and the exact bytes, on success too', async () => {
  const world = new World().adoptEnvironment();
  const path = world.repository();
  const bytes = Buffer.from([0, 0xff, 0xfe, 10, 10]);
  world.commit(path, { binary: bytes });
  expect(await runGit({ path }, ['cat-file', 'blob', 'HEAD:binary'])).toEqual({
    exitCode: 0,
    stdout: bytes,
    stderr: '',
  });
  expect(await runGit({ path }, ['cat-file', 'blob', 'absent'], { accept: 'any' })).toMatchObject({
    exitCode: 128,
    stderr: expect.stringContaining('absent'),
  });
  expect((await runGit({ path }, ['config', 'not.set'], { accept: [1] })).exitCode).toBe(1);
});

test('it pauses after a command that printed nothing, and the empty data event still spares lwt that', async () => {
  const path = new World().adoptEnvironment().repository();
  const timers = vi.spyOn(globalThis, 'setTimeout');
  const pauses = () => timers.mock.calls.splice(0).filter(([, ms]) => ms === 50).length;
  await simpleGit({ baseDir: path, completion: { onClose: true, onExit: false } }).raw(
    'status',
    '--porcelain',
  );
  expect(pauses()).toBeGreaterThan(0);
  await runGit({ path }, ['status', '--porcelain']);
  expect(pauses()).toBe(0);
});
