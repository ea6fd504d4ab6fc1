import { openSync } from 'node:fs';
import { WriteStream } from 'node:tty';

export type TerminalOutput = WriteStream & { fd: number };

/** Where to draw. Under `cd "$(lwt)"` stdout is a pipe, and the terminal must be found elsewhere. */
export function findTerminalOutput(): TerminalOutput | undefined {
  if (process.stdout.isTTY) return process.stdout;
  if (process.stderr.isTTY) return process.stderr;
  try {
    const fd = openSync('/dev/tty', 'r+');
    const stream = Object.assign(new WriteStream(fd), { fd });
    // Node does this for stdout and stderr only, and has no public way to ask for the size again.
    process.on('SIGWINCH', () => (stream as TerminalOutput & { _refreshSize(): void })._refreshSize());
    return stream;
  } catch {
    return undefined;
  }
}
