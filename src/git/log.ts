import { type GitOptions, type GitPlace, gitRecords } from './run.ts';

export interface Commit {
  id: string;
  author: string;
  /** When it was committed, in seconds since 1970. */
  time: number;
  subject: string;
}

const LOG_ARGS = ['log', '-z', '--no-show-signature', '--encoding=UTF-8', '--format=%H%n%an%n%ct%n%s'];

export async function readLogPage(
  place: GitPlace,
  head: string,
  page: { skip: number; count: number },
  options?: GitOptions,
): Promise<Commit[]> {
  const range = [`--skip=${page.skip}`, `--max-count=${page.count}`, head, '--'];
  return (await gitRecords(place, [...LOG_ARGS, ...range], '\0', options)).map(parseCommit);
}

/** The newest commit of `head` that changed `path`, or without one `head` itself. */
export async function lastCommitTo(
  place: GitPlace,
  head: string,
  path?: string,
): Promise<Commit | undefined> {
  const args = ['--literal-pathspecs', ...LOG_ARGS, '-1', head, '--', ...(path === undefined ? [] : [path])];
  return (await gitRecords(place, args, '\0', { accept: [128] })).map(parseCommit)[0];
}

/** The named commits; ids that the repository lacks are left out. */
export async function readCommits(place: GitPlace, ids: readonly string[]): Promise<Commit[]> {
  if (ids.length === 0) return [];
  const args = [...LOG_ARGS, '--no-walk=unsorted', '--ignore-missing', '--stdin'];
  return (await gitRecords(place, args, '\0', { input: `${ids.join('\n')}\n` })).map(parseCommit);
}

/** Ids of the newest commits that `head` has and the `excluded` revisions lack. */
export function commitsMissingFrom(
  place: GitPlace,
  head: string,
  excluded: readonly string[],
  limit: number,
  options?: GitOptions,
): Promise<string[]> {
  return gitRecords(
    place,
    ['rev-list', `--max-count=${limit}`, head, '--not', ...excluded, '--'],
    '\n',
    options,
  );
}

function parseCommit(record: string): Commit {
  const [id = '', author = '', time, ...subject] = record.split('\n');
  return { id, author, time: Number(time), subject: subject.join(' ') };
}
