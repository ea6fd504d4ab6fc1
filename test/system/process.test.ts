import { expect, test } from 'vitest';
import { isProcessAlive } from '../../src/storage/lock.ts';
import { capture } from '../../src/system/process.ts';
import { World } from '../support/world.ts';

// Git's words on stderr are how lwt knows that ssh wants the terminal for a passphrase.
test('output that is still unread at the exit survives an event loop that is then held up', async () => {
  const world = new World();
  world.run('mkfifo', ['go', 'written'], { cwd: world.root });
  const script = 'echo $$ > pid; (cat go; echo late >&2; : > written) & exit 3';
  const captured = capture(['sh', '-c', script], { cwd: world.root });
  while (!world.read('pid') || isProcessAlive(Number(world.read('pid')))) await new Promise(setImmediate);
  // Blocks until the output is in the pipe, and for longer than lwt waits for it.
  world.run('sh', ['-c', ': > go; cat written; sleep 0.3'], { cwd: world.root });
  expect(await captured).toEqual({ exitCode: 3, stdout: '', stderr: 'late\n' });
});
