import { commitsWithoutCounterpart, isAncestor, reflogForkPoint } from '../../git/ancestry.ts';
import { branchRef } from '../../git/branches.ts';
import { readRef } from '../../git/refs.ts';
import { hasSameChanges } from '../../git/squash-detection.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import { parentOf, recordedBase } from './stack.ts';

export interface Inheritance {
  /** The last commit that the branch has from a parent, and that its base lacks. Its own commits start after it. */
  since: string;
  /** Subjects of the inherited commits that the base has in no form. */
  leftBehind: string[];
}

/** Undefined unless the branch's parent has been amended, squashed or replaced since the branch left it. */
export async function staleInheritance(
  { repository }: OpenedRepository,
  branch: string,
  head: string,
  base: string,
): Promise<Inheritance | undefined> {
  const parent = parentOf(repository.gitConfig, branch);
  const parentTip = parent && (await readRef(repository, branchRef(parent)));
  const recorded = recordedBase(repository.gitConfig, branch);
  const hasParentMoved = parent && parentTip && parentTip !== recorded;
  let since: string | undefined;
  for (const candidate of [
    recorded,
    hasParentMoved && (await reflogForkPoint(repository, branchRef(parent), head)),
  ]) {
    if (!candidate || !(await isAncestor(repository, candidate, head))) continue;
    if (!since || (await isAncestor(repository, since, candidate))) since = candidate;
  }
  if (!since || (await isAncestor(repository, since, base))) return undefined;
  if (await hasSameChanges(repository, base, since)) return { since, leftBehind: [] };
  // An unmerged parent that was renamed or deleted outside lwt: this may be the only branch with its work.
  if (parent && !parentTip) return undefined;
  return { since, leftBehind: await commitsWithoutCounterpart(repository, since, base) };
}

export function leftBehindNote(branch: string, base: string, { leftBehind }: Inheritance): string {
  const more = leftBehind.length > 3 ? ` and ${leftBehind.length - 3} more` : '';
  const subjects = leftBehind.slice(0, 3).map((subject) => `"${subject}"`);
  return `Left out of ${branch}, as it was inherited and ${base} does not have it: ${subjects.join(', ')}${more}.`;
}
