import { renameSync, writeFileSync } from 'node:fs';
import { explainError } from '../base/errors.ts';
import { warn } from '../base/warnings.ts';

/** `typing` is idle with a text field open. `away` is while another program has the terminal. */
export type Activity = 'busy' | 'idle' | 'typing' | 'away';

const LOOK_EVERY_MS = 5;

/**
 * Keeps the file named by `LWT_IDLE_FILE` current with what the interface is doing and how many keys it has read.
 * A test or a script that drives lwt waits on that, so that a slow machine changes nothing.
 * The result updates the file at once.
 */
export function reportActivity(file: string, read: () => { activity: Activity; keys: number }): () => void {
  let [seen, written] = ['', ''];
  const look = (): void => {
    const now = read();
    const report = JSON.stringify({ pid: process.pid, ...now });
    // Between two steps of one piece of work, lwt can look idle for an instant.
    const isSteady = report === seen || now.activity === 'busy' || now.activity === 'away';
    seen = report;
    if (!isSteady || report === written) return;
    written = report;
    try {
      writeFileSync(`${file}.new`, report);
      renameSync(`${file}.new`, file);
    } catch (error) {
      warn(`Cannot write LWT_IDLE_FILE: ${explainError(error).message}`);
    }
  };
  look();
  setInterval(look, LOOK_EVERY_MS);
  return look;
}
