import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { isProcessAlive } from '../../src/storage/lock.ts';

interface Report {
  pid: number;
  keys: number;
  activity: 'busy' | 'idle' | 'typing' | 'away';
}

/** Follows the `LWT_IDLE_FILE` of one terminal. */
export class IdleWatch {
  private readonly file: string;
  private readonly showScreen: () => string;
  private beforeLastKey: Report | undefined;

  constructor(file: string, showScreen: () => string) {
    this.file = file;
    this.showScreen = showScreen;
  }

  /** Waits until lwt has nothing left to do for the keys so far. Undefined if it does not have the terminal. */
  async idle() {
    let report: Report | undefined;
    const isBusy = () => {
      report = this.read();
      const { pid, keys } = this.beforeLastKey ?? {};
      return report && (report.activity === 'busy' || (report.pid === pid && report.keys <= keys));
    };
    await expect
      .poll(isBusy, { interval: 20 })
      .toBeFalsy()
      .catch(() => expect.fail(`lwt stays busy:\n${this.showScreen()}`));
    this.beforeLastKey = undefined;
    return report;
  }

  /** Gives up after a moment, as a test may want to see what a long task shows. */
  async pauseWhileBusy() {
    await expect
      .poll(() => this.read()?.activity, { interval: 20, timeout: 1500 })
      .not.toBe('busy')
      .catch(() => undefined);
  }

  /** `send` has to send at least one key. */
  async whenIdle(send: (activity: Report['activity'] | undefined) => void) {
    const report = await this.idle();
    send(report?.activity);
    this.beforeLastKey = report;
  }

  private read(): Report | undefined {
    const report = existsSync(this.file) ? JSON.parse(readFileSync(this.file, 'utf8')) : undefined;
    return report && report.activity !== 'away' && isProcessAlive(report.pid) ? report : undefined;
  }
}
