import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { withLock } from '../../src/storage/lock.ts';
import { cloneFiles } from '../../src/system/clone-files.ts';
import { World } from '../support/world.ts';

function asIfOnAMac() {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
}

test('large files go to cp -c, and are copied all the same when it cannot clone', async () => {
  const world = new World().adoptEnvironment();
  world.script('cp', 'echo "$@" >> ~/log; exit 1');
  world.edit(world.path('from'), { big: new Uint8Array(2_000_000), 'sub/small': 'x' });
  world.folder('to/sub');
  asIfOnAMac();
  await cloneFiles(['big', 'sub/small'], world.path('from'), world.path('to'));
  expect([world.read('home/log'), world.read('to/big').length, world.read('to/sub/small')]).toEqual([
    `-c -n ${world.path('from/big')} ${world.path('to')}/\n`,
    2_000_000,
    'x',
  ]);
});

test('a lock names the Mac by something that outlasts its host name', async () => {
  const world = new World().adoptEnvironment();
  asIfOnAMac();
  const holder = () => withLock(world.path('lock'), () => readlinkSync(world.path('lock')));
  const first = await holder();
  expect([first.includes(`@${hostname()}`), await holder()]).toEqual([false, first]);
});
