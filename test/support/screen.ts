import { expect } from 'vitest';
import { IdleWatch } from './idle.ts';
import type { Tmux } from './tmux.ts';

const NAMED_KEY = /^\x1b\[[\d;<]*[A-Za-z~]|^\x1b[a-z]?$|^[\s\S]/u;
const TEXT = /^[^\x00-\x1f\x7f]+/;

/**
 * One terminal window, used as a person would. Each key waits until lwt has dealt with the one before, as lwt
 * reports it in `LWT_IDLE_FILE`. Keys for any other program go at once.
 */
export class Screen {
  private readonly tmux: Tmux;
  private readonly target: string;
  private readonly watch: IdleWatch;

  constructor(tmux: Tmux, target: string, idleFile = '') {
    this.tmux = tmux;
    this.target = target;
    this.watch = new IdleWatch(idleFile, () => this.text());
  }

  text(...flags: string[]) {
    return this.tmux.run('capture-pane', '-p', '-t', this.target, ...flags);
  }

  idle() {
    return this.watch.idle();
  }

  /** tmux's key names: `j`, `Enter`, `C-p`, `M-n`. */
  async press(...keys: string[]) {
    for (const key of keys)
      await this.watch.whenIdle(() => this.tmux.run('send-keys', '-t', this.target, key));
  }

  async type(text: string) {
    for (let rest = text; rest !== ''; )
      await this.watch.whenIdle((activity) => {
        const piece = !activity
          ? rest
          : ((activity === 'typing' && TEXT.exec(rest)) || NAMED_KEY.exec(rest))[0];
        this.typeAhead(piece);
        rest = rest.slice(piece.length);
      });
  }

  /** All in one read and without waiting, for tests of what lwt does with such keys. */
  typeAhead(text: string) {
    this.tmux.run(
      'send-keys',
      '-t',
      this.target,
      '-H',
      ...[...Buffer.from(text)].map((byte) => byte.toString(16)),
    );
  }

  enter(line: string) {
    return this.type(`${line}\r`);
  }

  paste(text: string) {
    this.tmux.run('set-buffer', '--', text);
    return this.watch.whenIdle(() => this.tmux.run('paste-buffer', '-p', '-t', this.target));
  }

  /** Clicks, or with button 64 or 65 turns the wheel, on the first place where `text` is shown. */
  async mouse(text: string, button = 0) {
    await this.idle();
    await this.see(text);
    const lines = this.text().split('\n');
    const row = lines.findIndex((line) => line.includes(text));
    await this.type(`\x1b[<${button};${lines[row].indexOf(text) + 1};${row + 1}M`);
  }

  resize(columns: number, rows: number) {
    this.tmux.run('resize-window', '-t', this.target, '-x', `${columns}`, '-y', `${rows}`);
  }

  property(format: string) {
    return this.tmux.run('display-message', '-p', '-t', this.target, format);
  }

  async see(...expected: (string | RegExp)[]) {
    // Each look at the screen starts a process, which would only slow down an lwt that is still at work.
    await this.watch.pauseWhileBusy();
    for (const each of expected)
      await expect
        .poll(() => this.text())
        .toMatch(each)
        .catch(() =>
          expect.fail(`${each} is not on the screen:\n${this.text().replace(/([ ─])\1{2,}/g, '$1$1')}`),
        );
  }

  async seeNo(unexpected: string | RegExp) {
    await expect.poll(() => this.text()).not.toMatch(unexpected);
  }

  /** Waits until a row with the cursor holds `text`. */
  async seeSelected(text: string) {
    await this.see(new RegExp(`›[^│┃\\n]*${text.replace(/[^\w\s/-]/g, '\\$&')}`));
  }

  /** Moves the cursor of the focused pane to the first row that matches. */
  async select(text: string) {
    await this.type(`/${text}\r`);
    await this.seeSelected(text);
  }

  /** Runs an entry of the command palette. */
  async palette(title: string) {
    await this.type(`:${title}`);
    await this.seeSelected(title);
    await this.press('Enter');
  }

  /** Runs a line in the shell and waits for it to finish. */
  async run(line: string) {
    const mark = `done${Math.random().toString(36).slice(2, 8)}`;
    await this.enter(`clear; ${line}; echo ${mark}`);
    await this.see(new RegExp(`^${mark}$`, 'm'));
    return this.text('-J');
  }
}
