import { basename } from 'node:path';
import type { Settings } from '../config/schema.ts';
import { findProgram } from '../system/find-program.ts';
import { capture } from '../system/process.ts';
import { sanitizeBlock } from '../terminal/sanitize.ts';
import { page } from './pager.ts';

const COLORS: [RegExp, number][] = [
  [/^(diff |index |--- |\+\+\+ )/, 1],
  [/^@@/, 36],
  [/^\+/, 32],
  [/^-/, 31],
];

/** Sends a patch to the pager, through delta or another `git_pager` where that is installed. */
export async function pageDiff(
  settings: Settings,
  patch: string,
  syntaxTheme: string | undefined,
  output: number,
): Promise<void> {
  const limit = settings.max_diff_chars || Number.POSITIVE_INFINITY;
  const cut =
    patch.length > limit
      ? `${patch.slice(0, limit)}\n\n[Cut short at ${limit} characters by max_diff_chars.]\n`
      : patch;
  // A file's own escape codes must not reach the terminal through a pager that passes colours on.
  const safe = sanitizeBlock(cut.replaceAll('\r\n', '\n'));
  await page(settings, (await formatted(settings, safe, syntaxTheme)) ?? colored(safe), output);
}

async function formatted(
  { git_pager, git_pager_args }: Settings,
  patch: string,
  syntaxTheme: string | undefined,
): Promise<string | undefined> {
  const program = git_pager && findProgram(git_pager);
  if (!program) return undefined;
  const forDelta = basename(program) === 'delta' && syntaxTheme ? ['--syntax-theme', syntaxTheme] : [];
  const { exitCode, stdout } = await capture(
    [program, ...(git_pager_args.length > 0 ? git_pager_args : forDelta)],
    { input: patch, timeoutMs: 30_000 },
  );
  return exitCode === 0 && stdout !== '' ? stdout : undefined;
}

function colored(patch: string): string {
  if (process.env.NO_COLOR) return patch;
  return patch.replace(/^.+$/gm, (line) => {
    const code = COLORS.find(([pattern]) => pattern.test(line))?.[1];
    return code ? `\x1b[${code}m${line}\x1b[0m` : line;
  });
}
