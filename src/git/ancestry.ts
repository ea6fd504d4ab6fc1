import { type GitPlace, gitRecords, gitText, runGit } from './run.ts';

export interface Divergence {
  ahead: number;
  behind: number;
}

export async function countDivergence(place: GitPlace, base: string, head: string): Promise<Divergence> {
  const counts = await gitText(place, ['rev-list', '--left-right', '--count', `${base}...${head}`, '--']);
  const [behind, ahead] = counts.split('\t');
  return { ahead: Number(ahead), behind: Number(behind) };
}

/** Null for unrelated histories. */
export async function mergeBase(place: GitPlace, one: string, ...others: string[]): Promise<string | null> {
  return (await gitText(place, ['merge-base', one, ...others], { accept: [1] })) || null;
}

/** False too when `ancestor` no longer exists. */
export async function isAncestor(place: GitPlace, ancestor: string, commit: string): Promise<boolean> {
  return (
    (await runGit(place, ['merge-base', '--is-ancestor', ancestor, commit], { accept: [1, 128] }))
      .exitCode === 0
  );
}

/** The newest commit of `head` that `ref` has ever pointed at. */
export async function reflogForkPoint(
  place: GitPlace,
  ref: string,
  head: string,
): Promise<string | undefined> {
  return (await gitText(place, ['merge-base', '--fork-point', ref, head], { accept: 'any' })) || undefined;
}

/** Whether `base` once pointed at `commit` itself, rather than gaining it through a merge. */
export async function isOnFirstParentLine(place: GitPlace, base: string, commit: string): Promise<boolean> {
  if (base === commit) return true;
  const lines = await gitRecords(
    place,
    ['rev-list', '--first-parent', '--parents', base, `^${commit}`, '--'],
    '\n',
  );
  return lines.at(-1)?.split(' ')[1] === commit;
}
