import { basename } from 'node:path';
import type { Readable } from 'node:stream';
import { fromUser } from '../config/approved.ts';
import type { Settings } from '../config/schema.ts';
import { findProgram, firstWord } from '../system/find-program.ts';
import { runAttached } from '../system/process.ts';
import { commandFailure, shellArgv, waitForKey } from './shell.ts';

/** Shows text in the user's pager, on a terminal that has been lent. */
export async function page(
  settings: Settings,
  input: string | Uint8Array | Readable,
  output: number,
): Promise<void> {
  const fallback = findProgram('less')
    ? "less -qcR -P 'Press q to return'"
    : findProgram('more')
      ? 'more'
      : 'cat';
  const command = settings.pager || process.env.PAGER || fallback;
  const program = basename(firstWord(command));
  // The user's own LESS may hold -F, which would flash short output and return at once.
  const env = program === 'less' ? { LESS: 'R', LESSHISTFILE: '-' } : {};
  const { exitCode } = await runAttached(shellArgv(fromUser(command)), { input, output, env });
  if (exitCode !== 0 && exitCode < 128) throw commandFailure(command, exitCode);
  if (program === 'cat' || program === 'more') await waitForKey(output);
}
