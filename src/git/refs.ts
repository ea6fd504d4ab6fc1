import { branchRef, shortRefName } from './branches.ts';
import { type GitPlace, gitRecords, gitText, NO_HOOKS, runGit } from './run.ts';

/** Null when there is no such ref. */
export async function readRef(place: GitPlace, ref: string): Promise<string | null> {
  return (
    (await gitText(place, ['rev-parse', '--quiet', '--verify', '--end-of-options', ref], { accept: [1] })) ||
    null
  );
}

/** The commit that a typed name means. A branch wins over a tag of the same name. */
export async function resolveCommit(place: GitPlace, name: string): Promise<string | null> {
  for (const candidate of [branchRef(name), name]) {
    const args = ['rev-parse', '--quiet', '--verify', '--end-of-options', `${candidate}^{commit}`];
    const commit = await gitText(place, args, { accept: 'any' });
    if (/^[0-9a-f]{40,}$/.test(commit)) return commit;
  }
  return null;
}

/** Compare and swap: fails unless the ref is at `from`. Null stands for no ref. */
export async function swapRef(
  place: GitPlace,
  ref: string,
  from: string | null,
  to: string | null,
  reason: string,
): Promise<void> {
  const change = to === null ? ['-d', ref, from ?? ''] : ['--create-reflog', ref, to, from ?? ''];
  await runGit(place, ['update-ref', '--no-deref', '-m', reason, ...change]);
}

export async function deleteRefsUnder(place: GitPlace, prefixes: readonly string[]): Promise<void> {
  if (prefixes.length === 0) return;
  const commands = await gitRecords(place, ['for-each-ref', '--format=delete %(refname)', ...prefixes], '\n');
  if (commands.length > 0)
    await runGit(place, [...NO_HOOKS, 'update-ref', '--stdin'], { input: `${commands.join('\n')}\n` });
}

/** A branch's full name, or when detached a commit id. */
export async function readHead(place: GitPlace): Promise<string> {
  return (
    (await gitText(place, ['symbolic-ref', '--quiet', 'HEAD'], { accept: [1] })) ||
    gitText(place, ['rev-parse', 'HEAD'])
  );
}

/** Changes HEAD alone: neither the index nor any file. */
export async function writeHead(place: GitPlace, target: string): Promise<void> {
  const command = target.startsWith('refs/') ? ['symbolic-ref'] : ['update-ref', '--no-deref'];
  await runGit(place, [...command, '-m', `checkout: moving to ${target}`, 'HEAD', target]);
}

export async function renameBranch(place: GitPlace, from: string, to: string): Promise<void> {
  await runGit(place, ['branch', '--move', '--', from, to]);
}

export function listTags(place: GitPlace): Promise<string[]> {
  return gitRecords(
    place,
    ['for-each-ref', '--sort=-creatordate', '--format=%(refname:lstrip=2)', 'refs/tags'],
    '\n',
  );
}

/** How many commits of `head` no tag, remote branch or other branch has. */
export async function countUniqueCommits(
  place: GitPlace,
  head: string,
  ownBranch: string | null,
): Promise<number> {
  const others = [...(ownBranch ? [`--exclude=${ownBranch}`] : []), '--branches', '--remotes', '--tags'];
  return Number(await gitText(place, ['rev-list', '--count', head, '--not', ...others, '--']));
}

/** Git's rules for a branch name, here so that a name can be checked at each key. */
export function isValidBranchName(name: string): boolean {
  return !/^$|^-|^HEAD$|^@$|[\x00-\x20\x7f~^:?*[\\]|\.\.|@\{|(^|\/)[./]|\.lock(\/|$)|[./]$/.test(name);
}

/** During a rebase or bisect HEAD wanders, while the branch stays where it was. */
export async function branchTip(
  place: GitPlace,
  { head, heldBranch }: { head: string | null; heldBranch: string | null },
): Promise<string | null> {
  return heldBranch ? readRef(place, branchRef(heldBranch)) : head;
}

/** What to call a branch on git's command line. Git puts it in messages, so it is short unless that means something else. */
export async function nameForGit(place: GitPlace, ref: string): Promise<string> {
  const name = shortRefName(ref);
  const meaning = await gitText(place, ['rev-parse', '--symbolic-full-name', name, '--'], { accept: 'any' });
  return meaning.split('\n')[0] === ref ? name : ref;
}
