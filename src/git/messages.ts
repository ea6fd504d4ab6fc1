import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type GitPlace, gitRecords, gitText } from './run.ts';

/** The messages of the commits that `head` has and `base` lacks, oldest first. */
export async function commitMessages(place: GitPlace, base: string, head: string): Promise<string[]> {
  return (await describeEach(place, base, head, '%B')).map((message) => message.trim());
}

/** One commit keeps its message. Several are listed under the first one's subject. */
export async function squashMessage(place: GitPlace, base: string, head: string): Promise<string> {
  const messages = await commitMessages(place, base, head);
  const listed = [messages[0]?.split('\n')[0], ...messages.map((message) => `* ${message}`)].join('\n\n');
  return creditAuthors(place, messages.length <= 1 ? (messages[0] ?? 'Squash') : listed, base, head);
}

/** Adds a trailer for each author and co-author of those commits, other than whoever commits now. */
export async function creditAuthors(
  place: GitPlace,
  message: string,
  base: string,
  head: string,
): Promise<string> {
  const format = '%an <%ae>%n%(trailers:key=Co-authored-by,valueonly,unfold)';
  const [described, me, credited] = await Promise.all([
    describeEach(place, base, head, format),
    gitText(place, ['var', 'GIT_AUTHOR_IDENT'], { accept: 'any' }),
    gitText(place, ['interpret-trailers', '--parse', '--no-divider'], { input: `${message}\n` }),
  ]);
  const authors = new Set(described.flatMap((lines) => lines.split('\n')).filter(Boolean));
  const isCredited = (author: string): boolean =>
    credited.toLowerCase().includes(`co-authored-by: ${author.toLowerCase()}`);
  const missing = [...authors].filter((author) => !me.startsWith(author) && !isCredited(author));
  if (missing.length === 0) return message;
  const trailers = missing.map((author) => `Co-authored-by: ${author}`);
  return `${message.trimEnd()}${credited ? '\n' : '\n\n'}${trailers.join('\n')}`;
}

function describeEach(place: GitPlace, base: string, head: string, format: string): Promise<string[]> {
  const options = [
    '-z',
    '--reverse',
    '--no-merges',
    '--no-show-signature',
    '--encoding=UTF-8',
    `--format=${format}`,
  ];
  return gitRecords(place, ['log', ...options, head, `^${base}`, '--'], '\0');
}

/** A message can be longer than a command line may be. */
export async function withMessageFile<Result>(
  { adminDir }: { adminDir: string },
  message: string,
  use: (flag: string) => Promise<Result>,
): Promise<Result> {
  const file = join(adminDir, `lwt-message-${process.pid}`);
  writeFileSync(file, `${message}\n`);
  try {
    return await use(`--file=${file}`);
  } finally {
    rmSync(file, { force: true });
  }
}
