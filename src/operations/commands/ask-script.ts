import { isCancelled, LwtError } from '../../base/errors.ts';
import { fromUser } from '../../config/approved.ts';
import { commandFailure, shellArgv } from '../../launchers/shell.ts';
import { capture } from '../../system/process.ts';
import type { Ui } from '../ui.ts';
import type { Variables } from './variables.ts';

export const SCRIPT_TIMEOUT_MS = 30_000;

/** What a helper script prints for `input`. Empty, with a notice, when it fails or takes over 30 s. */
export async function askScript(
  script: string,
  input: string | Buffer,
  place: { cwd: string; env?: Variables },
  ui: Ui,
): Promise<string> {
  if (script.trim() === '') return '';
  ui.progress(`Running ${script.split('\n')[0]}`);
  try {
    const { exitCode, stdout, stderr } = await capture(shellArgv(fromUser(script)), {
      ...place,
      input,
      signal: ui.signal,
      timeoutMs: SCRIPT_TIMEOUT_MS,
    });
    if (exitCode !== 0) throw commandFailure(script, exitCode, stderr);
    return stdout.trim();
  } catch (error) {
    if (isCancelled(error) || !(error instanceof LwtError)) throw error;
    ui.notice(`A script gave no answer: ${error.message}`);
    return '';
  }
}

export function firstLine(text: string): string {
  return text.split('\n')[0]?.trim() ?? '';
}
