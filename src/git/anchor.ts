import { copyFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readTextIfPresent } from '../base/paths.ts';
import { gitRecords, gitText } from './run.ts';

type Repository = { commonDir: string };

const MOST_PARENTS = 500;

/** For commits that are lwt's own bookkeeping, and must work with no identity configured. */
export const BOOKKEEPING_IDENTITY = {
  GIT_AUTHOR_NAME: 'lwt',
  GIT_AUTHOR_EMAIL: 'lwt@localhost',
  GIT_COMMITTER_NAME: 'lwt',
  GIT_COMMITTER_EMAIL: 'lwt@localhost',
};

/** A commit from which the given objects can be reached. One ref to it keeps them all from `git gc`. */
export async function makeAnchor(
  repository: Repository,
  commits: readonly string[],
  tree?: string,
): Promise<string> {
  const input = `${[...new Set(commits)].slice(0, MOST_PARENTS).join('\n')}\n`;
  const parents =
    commits.length > 0
      ? await gitRecords(repository, ['rev-list', '--no-walk', '--ignore-missing', '--stdin'], '\n', {
          input,
        })
      : [];
  const args = [
    'commit-tree',
    '--no-gpg-sign',
    '-m',
    'Kept by lwt for undo',
    ...parents.flatMap((parent) => ['-p', parent]),
  ];
  return gitText(repository, [...args, tree ?? (await treeOfEntries(repository, []))], {
    env: BOOKKEEPING_IDENTITY,
  });
}

/** A tree that holds the blobs of these index entries, conflicted ones too. */
export function treeOfEntries(repository: Repository, entries: readonly string[]): Promise<string> {
  const blobs = new Set(entries.flatMap((entry) => /^1[02]0\d+ (\w+)/.exec(entry)?.[1] ?? []));
  return gitText(repository, ['mktree', '--missing'], {
    input: [...blobs].map((blob) => `100644 blob ${blob}\t${blob}\n`).join(''),
  });
}

/** A tree that holds everything a worktree has staged. Its index is not written to. */
export async function treeOfIndex(repository: Repository, adminDir: string): Promise<string | undefined> {
  const copy = join(adminDir, `index.lwt-${process.pid}`);
  if (!existsSync(join(adminDir, 'index'))) return undefined;
  copyFileSync(join(adminDir, 'index'), copy);
  const [place, env] = [{ commonDir: adminDir }, { GIT_INDEX_FILE: copy }];
  try {
    const staged = await gitText(place, ['write-tree'], { env });
    // Files that are only intended to be added are in no tree, and their entries name the empty blob.
    const empty = await gitText(place, ['hash-object', '-w', '--stdin'], { input: '' });
    return await gitText(place, ['mktree'], {
      input: `040000 tree ${staged}\tindex\n100644 blob ${empty}\tempty\n`,
    });
  } catch {
    // It has conflicts. If it is corrupt instead, nothing in it can be named, and this gives nothing.
    return treeOfEntries(
      repository,
      await gitRecords(place, ['ls-files', '--stage', '-z'], '\0', { env, accept: 'any' }),
    );
  } finally {
    rmSync(copy, { force: true });
  }
}

/** The ids that a worktree's reflog and any rebase, merge or bisect in progress refer to; newest first. */
export function idsMentionedIn(adminDir: string): string[] {
  const isState = (name: string): boolean =>
    /^([A-Z_]+|(rebase-\w+|sequencer|refs\/[\w/-]+)\/[^/]+)$/.test(name) && !name.endsWith('/patch');
  const folders = readdirSync(adminDir).filter((name) => /^(rebase-|sequencer|refs)/.test(name));
  const nested = folders.flatMap((folder) =>
    readdirSync(join(adminDir, folder), { recursive: true }).map((name) => `${folder}/${name}`),
  );
  const files = ['logs/HEAD', ...readdirSync(adminDir), ...nested].filter(
    (name, index) => index === 0 || isState(name),
  );
  return files.flatMap((name) => objectIdsIn(readTextIfPresent(join(adminDir, name)) ?? '')).reverse();
}

export function objectIdsIn(text: string): string[] {
  return (text.match(/\b([0-9a-f]{64}|[0-9a-f]{40})\b/g) ?? []).filter((id) => !/^0+$/.test(id));
}
