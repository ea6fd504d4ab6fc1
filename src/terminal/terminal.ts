import { findTerminalOutput, type TerminalOutput } from './device.ts';
import type { InputEvent } from './input-events.ts';
import { Keyboard } from './keyboard.ts';
import { type BaseColors, Screen } from './screen.ts';
import { textWidth } from './text-width.ts';

export interface Size {
  columns: number;
  rows: number;
}

// The alternate screen, no cursor, no wrapping, mouse buttons and drags in SGR form, and marked pastes.
const ENTER_MODES = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1000h\x1b[?1002h\x1b[?1006h\x1b[?2004h';
const LEAVE_MODES = '\x1b[?2004l\x1b[?1006l\x1b[?1002l\x1b[?1000l\x1b[?7h\x1b[0m\x1b[?25h\x1b[?1049l';
// Not every terminal tells its background, but all answer the second question, and in order.
const ASK_BACKGROUND = '\x1b]11;?\x1b\\\x1b[c';
const REPLY_PATIENCE_MS = 300;
/** The news that Ctrl-C has ended a program can arrive before our own copy of the signal. */
const LATE_SIGNAL_MS = 500;
const SIGNAL_EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143 } as const;

/** Owns the terminal while the full-screen interface runs, and restores it however lwt ends. */
export class Terminal {
  /** Undefined until the terminal says, which some never do. */
  hasLightBackground: boolean | undefined;
  /** Set while another program has the terminal. */
  loan: Promise<unknown> | undefined;
  /** Called when a loan has begun, before the other program runs. */
  onLend: (() => void) | undefined;
  private readonly output: TerminalOutput;
  private baseColors: BaseColors | undefined;
  private readonly keyboard: Keyboard;
  private readonly screen = new Screen();
  private readonly resizeListeners = new Set<() => void>();
  private readonly replied: Promise<void>;
  private endWaitForReply = (): void => undefined;
  private frame = '';
  private isOurs = true;
  private reclaimedAt = Number.NEGATIVE_INFINITY;
  private isShowing = false;

  /** Undefined when there is no terminal to take over. */
  static open(): Terminal | undefined {
    const output = process.stdin.isTTY && process.env.TERM !== 'dumb' ? findTerminalOutput() : undefined;
    return output && new Terminal(output);
  }

  private constructor(output: TerminalOutput) {
    this.output = output;
    this.keyboard = new Keyboard(process.stdin, (event) => this.noteReply(event));
    this.guardAgainstExits();
    this.keyboard.start();
    output.write(ASK_BACKGROUND);
    this.replied = new Promise((resolve) => {
      this.endWaitForReply = resolve;
      setTimeout(resolve, REPLY_PATIENCE_MS);
    });
    output.on('resize', () => this.announceSize());
  }

  get size(): Size {
    return { columns: this.output.columns || 80, rows: this.output.rows || 24 };
  }

  onInput(listener: (event: InputEvent) => void): void {
    this.keyboard.listen(listener);
  }

  onResize(listener: () => void): void {
    this.resizeListeners.add(listener);
  }

  draw(frame: string): void {
    this.frame = frame;
    if (!this.isOurs) return;
    const { columns, rows } = this.size;
    const writes = this.screen.update(frame, rows, (row) => textWidth(row) >= columns);
    if (writes) this.output.write(this.isShowing ? writes : ENTER_MODES + writes);
    this.isShowing = true;
  }

  setBaseColors(base: BaseColors): void {
    if (base === this.baseColors) return;
    this.baseColors = base;
    this.screen.setBaseColors(base);
    if (this.isShowing) this.redrawSoon();
  }

  /** For sequences that draw nothing, such as the bell or a clipboard write. */
  send(sequence: string): void {
    this.output.write(sequence);
  }

  /** Lends the terminal to another program, and takes it back as it was. */
  async lend<Result>(work: (output: number) => Promise<Result>): Promise<Result> {
    while (this.loan) await this.loan;
    const result = this.close()
      .then(() => work(this.output.fd))
      .finally(() => {
        this.loan = undefined;
        this.reclaim();
      });
    this.loan = result.catch(() => undefined);
    this.onLend?.();
    return result;
  }

  /** Ctrl-Z. */
  async suspend(): Promise<void> {
    await this.lend(async () => {
      process.kill(0, 'SIGTSTP');
      // Stopped here until `fg`. Where no shell controls the job, the signal is ignored and lwt goes on.
      await new Promise((resolve) => setTimeout(resolve, 20));
    });
  }

  async close(): Promise<void> {
    // A reply that came after we stopped reading would be typed into the shell.
    await this.replied;
    this.release();
  }

  private release(): void {
    if (!this.isOurs) return;
    this.isOurs = false;
    if (this.isShowing) this.output.write(LEAVE_MODES);
    this.isShowing = false;
    this.keyboard.stop();
  }

  private reclaim(): void {
    this.isOurs = true;
    this.reclaimedAt = performance.now();
    this.keyboard.start();
    // A stopped process gets no signal about a resize, so ask for the size again.
    process.kill(process.pid, 'SIGWINCH');
    this.announceSize();
  }

  private announceSize(): void {
    this.screen.forget();
    for (const listener of this.resizeListeners) listener();
    if (this.frame) this.redrawSoon();
  }

  // Waiting lets a render that the same change caused go first, and then there is nothing left to write.
  private redrawSoon(): void {
    setImmediate(() => this.draw(this.frame));
  }

  private noteReply(event: InputEvent): void {
    if (event.type === 'background') this.hasLightBackground = event.isLight;
    if (event.type === 'attributes') this.endWaitForReply();
  }

  private guardAgainstExits(): void {
    process.on('exit', () => this.release());
    for (const [signal, code] of Object.entries(SIGNAL_EXIT_CODES)) {
      const isFromKeyboard = signal === 'SIGINT' || signal === 'SIGQUIT';
      process.on(signal, () => {
        // While another program has the terminal, Ctrl-C is meant for that program.
        const wasLent = !this.isOurs || performance.now() < this.reclaimedAt + LATE_SIGNAL_MS;
        if (!wasLent || !isFromKeyboard) process.exit(code);
      });
    }
    const hangUp = (): void => process.exit(SIGNAL_EXIT_CODES.SIGHUP);
    process.stdin.on('end', hangUp).on('error', hangUp);
    this.output.on('error', hangUp);
  }
}
