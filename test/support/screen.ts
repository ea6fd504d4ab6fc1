import { expect } from 'vitest';
import type { Tmux } from './tmux.ts';

/** One terminal window, used as a person would: press keys, and wait until something can be seen. */
export class Screen {
  private readonly tmux: Tmux;
  private readonly target: string;

  constructor(tmux: Tmux, target: string) {
    this.tmux = tmux;
    this.target = target;
  }

  text(...flags: string[]) {
    return this.tmux.run('capture-pane', '-p', '-t', this.target, ...flags);
  }

  /** tmux's key names: `j`, `Enter`, `C-p`, `M-n`. */
  press(...keys: string[]) {
    this.tmux.run('send-keys', '-t', this.target, ...keys);
  }

  type(text: string) {
    this.press('-H', ...[...Buffer.from(text)].map((byte) => byte.toString(16)));
  }

  enter(line: string) {
    this.type(`${line}\r`);
  }

  paste(text: string) {
    this.tmux.run('set-buffer', '--', text);
    this.tmux.run('paste-buffer', '-p', '-t', this.target);
  }

  /** Clicks, or with button 64 or 65 turns the wheel, on the first place where `text` is shown. */
  mouse(text: string, button = 0) {
    const lines = this.text().split('\n');
    const row = lines.findIndex((line) => line.includes(text));
    this.type(`\x1b[<${button};${lines[row].indexOf(text) + 1};${row + 1}M`);
  }

  resize(columns: number, rows: number) {
    this.tmux.run('resize-window', '-t', this.target, '-x', `${columns}`, '-y', `${rows}`);
  }

  property(format: string) {
    return this.tmux.run('display-message', '-p', '-t', this.target, format);
  }

  async see(...expected: (string | RegExp)[]) {
    // On a slow machine any question can come late enough to ignore keys at first. A person would wait, too.
    const ready = () => this.text().replace(/^[\s\S]*Keys wait a moment[\s\S]*/, 'Keys wait a moment');
    for (const each of expected) await expect.poll(ready).toMatch(each);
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
    this.type(`/${text}\r`);
    await this.seeSelected(text);
  }

  /** Runs an entry of the command palette. */
  async palette(title: string) {
    this.type(`:${title}`);
    await this.seeSelected(title);
    this.press('Enter');
  }

  /** Runs a line in the shell and waits for it to finish. */
  async run(line: string) {
    const mark = `done${Math.random().toString(36).slice(2, 8)}`;
    this.enter(`clear; ${line}; echo ${mark}`);
    await this.see(new RegExp(`^${mark}$`, 'm'));
    return this.text('-J');
  }
}
