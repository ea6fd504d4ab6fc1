import { type IPty, spawn } from '@lydell/node-pty';
import xterm, { type Terminal } from '@xterm/headless';

interface PtyOptions {
  cwd: string;
  env: Record<string, string>;
  columns: number;
  rows: number;
  /** What the terminal answers when asked for its background, as `rrrr/gggg/bbbb`. */
  background?: string;
}

/** A program in a pseudo-terminal, and the screen that a terminal would show for it. */
export class PtyScreen {
  readonly terminal: Terminal;
  readonly process: IPty;
  readonly startedAt: number;
  readonly exited: Promise<number>;
  bytesReceived = 0;
  private lastArrival = 0;
  private readonly watchers = new Set<() => void>();

  constructor(program: string, args: string[], { cwd, env, columns, rows, background }: PtyOptions) {
    this.terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true, scrollback: 0 });
    this.startedAt = performance.now();
    this.process = spawn(program, args, { cwd, env, cols: columns, rows, name: env.TERM });
    this.exited = new Promise((resolve) => this.process.onExit(({ exitCode }) => resolve(exitCode)));
    this.terminal.onData((reply) => this.process.write(reply));
    this.terminal.parser.registerOscHandler(11, () => {
      if (background) this.process.write(`\x1b]11;rgb:${background}\x1b\\`);
      return true;
    });
    this.process.onData((data) => {
      const arrival = performance.now();
      this.bytesReceived += data.length;
      this.terminal.write(data, () => {
        this.lastArrival = arrival;
        for (const watcher of this.watchers) watcher();
      });
    });
  }

  text(): string {
    const { active } = this.terminal.buffer;
    return Array.from({ length: this.terminal.rows }, (_, row) =>
      active.getLine(row)?.translateToString(true),
    ).join('\n');
  }

  /** Resolves with the time at which the bytes that made `isReady` true arrived. */
  waitFor(isReady: (screen: string) => boolean, timeoutMs = 60_000): Promise<number> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error(`Timed out waiting for ${isReady}:\n${this.text()}`)),
        timeoutMs,
      );
      const watcher = (): void => {
        if (!isReady(this.text())) return;
        this.watchers.delete(watcher);
        clearTimeout(timer);
        resolve(this.lastArrival);
      };
      this.watchers.add(watcher);
      watcher();
    });
  }

  async quit(): Promise<void> {
    this.process.write('q');
    await this.exited;
  }
}
