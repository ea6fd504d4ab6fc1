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

/** Subjects of `tip`'s commits that `other` has neither itself nor rewritten. Merges and `shared` history do not count. */
export async function commitsWithoutCounterpart(
  place: GitPlace,
  tip: string,
  other: string,
  shared = other,
): Promise<string[]> {
  const subjects = (...range: string[]): Promise<string[]> =>
    gitRecords(place, ['log', '--no-merges', '--no-show-signature', '--format=:%s', ...range, '--'], '\n');
  const [own, others] = await Promise.all([
    subjects(tip, `^${other}`, `^${shared}`),
    subjects(other, `^${tip}`),
  ]);
  // Several commits can share a subject, so each rewritten commit is matched with only one.
  const takeCounterpart = (subject: string): boolean =>
    others.includes(subject) && others.splice(others.indexOf(subject), 1).length > 0;
  return own.filter((subject) => !takeCounterpart(subject)).map((subject) => subject.slice(1));
}

/** Whether a merge commit since `bases` has lines that none of its parents has. */
export async function hasMergeWithChanges(place: GitPlace, head: string, bases: string[]): Promise<boolean> {
  const merges = await gitText(place, ['rev-list', '--merges', head, '--not', ...bases, '--']);
  const args = ['diff-tree', '--stdin', '--cc', '--no-commit-id', '--no-textconv'];
  return (
    merges !== '' && (await gitText(place, args, { input: `${merges}\n`, maxBytes: 1000 })).includes('@@@')
  );
}

export function branchesContaining(place: GitPlace, commit: string): Promise<string[]> {
  return gitRecords(
    place,
    ['for-each-ref', '--format=%(refname:lstrip=2)', '--contains', commit, 'refs/heads'],
    '\n',
  );
}

/** The full name and commit of each branch that points at a commit of `head` after `since`. */
export async function branchesWithin(
  place: GitPlace,
  since: string,
  head: string,
): Promise<[string, string][]> {
  const args = [
    'for-each-ref',
    '--format=%(refname) %(objectname)',
    '--merged',
    head,
    '--no-merged',
    since,
    'refs/heads',
  ];
  return (await gitRecords(place, args, '\n')).map((line) => line.split(' ') as [string, string]);
}
