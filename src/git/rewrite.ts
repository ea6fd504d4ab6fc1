import { LwtError } from '../base/errors.ts';
import { isAncestor } from './ancestry.ts';
import { type Attendant, runAttendedGit } from './attended.ts';
import { emptyTree, type MergeResult, mergeCommits, mergeWithBase, treeOf } from './merge-in-memory.ts';
import { gitRecords, gitText } from './run.ts';

// New commits are built beside the branches. Nothing moves until the caller swaps a ref, so a
// conflict or a crash here leaves every worktree as it was.

/** Any worktree of the repository: its config gives the identity and says whether to sign. */
export interface Workbench extends Attendant {
  path: string;
}

export class MergeConflict extends LwtError {
  readonly files: string[];

  constructor(
    what: string,
    files: string[],
    hint = 'Nothing was changed. Settle it in the worktree with git, then try again.',
  ) {
    const listed =
      files.slice(0, 10).join(', ') + (files.length > 10 ? ` and ${files.length - 10} more` : '');
    super('conflict', `${what} conflicts${listed && ` in ${listed}`}`, {
      hint,
      details: files.length > 10 ? files.join('\n') : undefined,
    });
    this.files = files;
  }
}

export class MergesWouldBeLost extends MergeConflict {}

/** `head`'s commits since `since`, replayed on `onto`. Returns the new tip. */
export async function rebaseCommits(
  bench: Workbench,
  head: string,
  onto: string,
  what: string,
  since = onto,
): Promise<string> {
  const list = (...args: string[]): Promise<string[]> => gitRecords(bench, ['rev-list', ...args, '--'], '\n');
  const commits = await list(
    '--reverse',
    '--topo-order',
    '--no-merges',
    '--right-only',
    '--cherry-pick',
    `${onto}...${head}`,
    `^${since}`,
  );
  const tip = await pickCommits(bench, commits, onto, what);
  if ((await list('--merges', '--max-count=1', head, `^${onto}`, `^${since}`)).length === 0) return tip;
  // A rebase drops merge commits, and with them any change that was made only there.
  const merged =
    since === onto ? await mergeCommits(bench, onto, head) : await mergeWithBase(bench, since, onto, head);
  if (merged.isClean && merged.tree === (await treeOf(bench, tip))) return tip;
  throw new MergesWouldBeLost(
    what,
    merged.conflicts,
    'The branch has merge commits with changes of their own, which a rebase would lose. Merge instead.',
  );
}

/** Copies commits onto `onto`, dropping those that have nothing left to change. */
export async function pickCommits(
  bench: Workbench,
  commits: readonly string[],
  onto: string,
  what: string,
): Promise<string> {
  let tip = onto;
  for (const commit of commits) {
    const format = '--format=%P%x00%T%x00%an%x00%ae%x00%ad%x00%B';
    const shown = await gitText(bench, [
      'log',
      '-1',
      '--no-show-signature',
      '--encoding=UTF-8',
      '--date=raw',
      format,
      commit,
      '--',
    ]);
    const [parents = '', ownTree, name, email, date, message = ''] = shown.split('\0');
    const parent = parents.split(' ')[0] || (await emptyTree(bench));
    const tree = cleanTree(await mergeWithBase(bench, parent, tip, commit), what);
    const wasEmpty = ownTree === (await treeOf(bench, parent));
    if (!wasEmpty && tree === (await treeOf(bench, tip))) continue;
    tip = await createCommit(bench, tree, [tip], message, {
      GIT_AUTHOR_NAME: name,
      GIT_AUTHOR_EMAIL: email,
      GIT_AUTHOR_DATE: `@${date}`,
    });
  }
  return tip;
}

/** With `isSquash`, the result has `ours` as its only parent. */
export async function mergeAndCommit(
  bench: Workbench,
  ours: string,
  theirs: string,
  what: string,
  message: string,
  isSquash = false,
): Promise<string> {
  const tree = cleanTree(await mergeCommits(bench, ours, theirs), what);
  if (isSquash && tree === (await treeOf(bench, ours))) return ours;
  return createCommit(bench, tree, isSquash ? [ours] : [ours, theirs], message);
}

/** Merges a parent branch in, taking `since` as what was inherited, even if the parent has rewritten it. */
export async function mergeParent(
  bench: Workbench,
  head: string,
  parent: string,
  since: string,
  what: string,
  message: string,
): Promise<string> {
  if (await isAncestor(bench, head, parent)) return parent;
  const merged = (await isAncestor(bench, since, parent))
    ? await mergeCommits(bench, head, parent)
    : await mergeWithBase(bench, since, head, parent);
  return createCommit(bench, cleanTree(merged, what), [head, parent], message);
}

export async function createCommit(
  bench: Workbench,
  tree: string,
  parents: string[],
  message: string,
  author: Record<string, string | undefined> = {},
): Promise<string> {
  const args = [
    '-c',
    'i18n.commitEncoding=UTF-8',
    'commit-tree',
    ...parents.flatMap((parent) => ['-p', parent]),
    tree,
  ];
  const mustSign =
    (await gitText(bench, ['config', '--type=bool', 'commit.gpgSign'], { accept: [1] })) === 'true';
  if (!mustSign) return gitText(bench, args, { input: message.replace(/\n*$/, '\n'), env: author });
  return (
    await runAttendedGit(
      bench.path,
      [...args, '-S', '-m', message.trimEnd()],
      { signal: bench.signal, terminal: bench.terminal },
      author,
    )
  ).trim();
}

/** The messages of the commits that `head` has and `base` lacks, oldest first. */
export async function commitMessages(bench: Workbench, base: string, head: string): Promise<string[]> {
  const args = [
    'log',
    '-z',
    '--reverse',
    '--no-merges',
    '--no-show-signature',
    '--encoding=UTF-8',
    '--format=%B',
    head,
    `^${base}`,
    '--',
  ];
  return (await gitRecords(bench, args, '\0')).map((message) => message.trim());
}

/** One commit keeps its message. Several are listed under the first one's subject. */
export async function squashMessage(bench: Workbench, base: string, head: string): Promise<string> {
  const messages = await commitMessages(bench, base, head);
  if (messages.length <= 1) return messages[0] ?? 'Squash';
  return [messages[0]?.split('\n')[0], ...messages.map((message) => `* ${message}`)].join('\n\n');
}

function cleanTree({ tree, conflicts, isClean }: MergeResult, what: string): string {
  if (!isClean) throw new MergeConflict(what, conflicts);
  return tree;
}
