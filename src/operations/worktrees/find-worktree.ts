import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { absolutePath, realPath } from '../../base/paths.ts';
import { branchOf, currentWorktree, innermostWorktree, type Worktree } from '../../git/worktrees.ts';
import { missingFolder } from './missing-folder.ts';

const MOST_LISTED = 20;

/** The worktree with exactly this name, branch or path; with no name, the current one. */
export function findWorktree(worktrees: readonly Worktree[], name: string | undefined): Worktree {
  if (name === undefined) return requireCurrent(worktrees);
  return matchExactly(worktrees, name) ?? failUnknown(worktrees, name);
}

/** Each once. With no name, the current one. */
export function findWorktrees(worktrees: readonly Worktree[], names: readonly string[]): Worktree[] {
  return names.length > 0
    ? [...new Set(names.map((name) => findWorktree(worktrees, name)))]
    : [requireCurrent(worktrees)];
}

/** Undefined when nothing matches; an error when several do. */
export function matchExactly(worktrees: readonly Worktree[], name: string): Worktree | undefined {
  const named = worktrees.filter((worktree) => namesOf(worktree).includes(name));
  // A folder's name that several share is shown on no row, so a branch of that name goes before it.
  const shown = named.filter((worktree) => worktree.label === name || branchOf(worktree) === name);
  // A stale record can have the path of another worktree. Its branch is then the only way to name it.
  const isTwin = (worktree: Worktree): boolean =>
    shown.some((other) => other !== worktree && other.path === worktree.path);
  const meant = shown.filter((worktree) => !isTwin(worktree) || branchOf(worktree) === name);
  if (named.length > 0 || name === '')
    return onlyOne([meant, shown, named].find((some) => some.length > 0) ?? [], name);
  const path = realPath(absolutePath(name));
  return worktrees.find((worktree) => worktree.path === path);
}

export function matchPrefix(worktrees: readonly Worktree[], prefix: string): Worktree | undefined {
  const matches = worktrees.filter((worktree) => namesOf(worktree).some((name) => name.startsWith(prefix)));
  return prefix === '' ? undefined : onlyOne(matches, prefix);
}

export function matchSubstring(worktrees: readonly Worktree[], part: string): Worktree | undefined {
  const matches = worktrees.filter((worktree) =>
    namesOf(worktree).some((name) => name.toLowerCase().includes(part.toLowerCase())),
  );
  return part === '' ? undefined : onlyOne(matches, part);
}

export function requireFolder(worktree: Worktree): Worktree {
  if (!worktree.isMissing && existsSync(worktree.path)) return worktree;
  throw missingFolder(worktree, 'not_found');
}

export function failUnknown(worktrees: readonly Worktree[], name: string, advice = ''): never {
  throw new LwtError('not_found', `No worktree is named "${name}"`, {
    hint: `${worktrees.length > 0 ? `Choose one of: ${candidates(worktrees)}.` : 'There are no worktrees yet.'}${advice}`,
  });
}

function requireCurrent(worktrees: readonly Worktree[]): Worktree {
  const current = currentWorktree(worktrees);
  if (current) return current;
  throw new LwtError('usage', 'You are not in a worktree', {
    hint: `Name one of: ${candidates(worktrees)}.`,
  });
}

export function namesOf(worktree: Worktree): string[] {
  return [worktree.name, worktree.label, branchOf(worktree) ?? worktree.name];
}

function onlyOne(matches: Worktree[], name: string): Worktree | undefined {
  if (matches.length <= 1) return matches[0];
  const choices = matches.slice(0, MOST_LISTED).map(({ label, path }) => `${label} (${path})`);
  throw new LwtError('usage', `"${name}" matches ${matches.length} worktrees`, {
    hint: `Give the name or path of one: ${choices.join(', ')}.`,
  });
}

function candidates(worktrees: readonly Worktree[]): string {
  const listed = worktrees.slice(0, MOST_LISTED).map(({ label }) => label);
  const rest = worktrees.length - listed.length;
  return listed.join(', ') + (rest > 0 ? ` and ${rest} more (see lwt list)` : '');
}

/** The worktree that a typed path leads into, and the path from its root. From outside any, it is taken as such a path. */
export function placeOf(
  worktrees: readonly Worktree[],
  typed: string,
): { home: Worktree | undefined; file: string } {
  const whole = absolutePath(typed);
  const path = join(realPath(dirname(whole)), basename(whole));
  const home = innermostWorktree(worktrees, path);
  const file = home ? relative(home.path, path) : join(typed);
  if (typed !== '' && !isAbsolute(file) && !/^\.\.(\/|$)/.test(file)) return { home, file: file || '.' };
  throw new LwtError('usage', `"${typed}" is in no worktree`, { hint: 'Give a path inside one.' });
}
