import { openSync } from 'node:fs';
import { WriteStream } from 'node:tty';

/** Where to draw. Under `cd "$(lwt)"` stdout is a pipe, and the terminal must be found elsewhere. */
export function findTerminalOutput(): WriteStream | undefined {
  if (process.stdout.isTTY) return process.stdout;
  if (process.stderr.isTTY) return process.stderr;
  try {
    const stream = new WriteStream(openSync('/dev/tty', 'w'));
    // Node does this for stdout and stderr only, and has no public way to ask for the size again.
    process.on('SIGWINCH', () => (stream as WriteStream & { _refreshSize(): void })._refreshSize());
    return stream;
  } catch {
    return undefined;
  }
}
