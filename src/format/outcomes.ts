import { firstFew } from '../base/first-few.ts';
import { abbreviateHome } from '../base/paths.ts';
import type { Stash } from '../git/stashes.ts';
import type { ReleasePlan } from '../operations/remote/release.ts';
import type { Pushed } from '../operations/remote/remote.ts';
import type { Absorbed } from '../operations/remove/absorb.ts';
import type { PruneVerdict } from '../operations/remove/prune.ts';
import type { Removed } from '../operations/remove/remove.ts';
import type { RemovalRisks } from '../operations/remove/risks.ts';
import { isMerged } from '../operations/repository/history-facts.ts';
import type { SyncResult } from '../operations/stack/plan-restack.ts';
import type { TrashItem } from '../operations/undo/trash.ts';
import { isRedoable } from '../operations/undo/undo.ts';
import { whyUnlinked } from '../operations/worktrees/missing-folder.ts';
import type { JournalEntry } from '../storage/journal-format.ts';
import { age, count } from './words.ts';

const MOST_FILES_SHOWN = 12;

export function removalSummary({
  worktree: { label, branch },
  isBranchDeleted,
  uniqueCommits,
}: Removed): string {
  if (branch === null) return `Removed ${label}.`;
  if (isBranchDeleted) return `Removed ${label} and its branch ${branch}.`;
  return `Removed ${label}. The branch ${branch} is kept${uniqueCommits > 0 ? `: it has ${count(uniqueCommits, 'commit')} found nowhere else` : ''}.`;
}

export function syncLine({ branch, outcome, detail }: SyncResult): string {
  const link = {
    rebased: ' onto',
    merged: ' with',
    'fast-forwarded': ' to',
    'up to date': ' with',
    skipped: ':',
  }[outcome];
  return `${branch} ${outcome}${link} ${detail}`;
}

export function trashNote(days: number): string {
  return `Disk space returns when the trash expires in ${count(days, 'day')}, or at once with lwt trash empty.`;
}

/** What a confirmation says about one worktree. */
export function riskLines({
  worktree,
  changes = [],
  uniqueCommits,
  integration,
  isBranchDisposable,
  submodules,
  users,
  stashes,
  doubt,
}: RemovalRisks): string[] {
  const files = firstFew(
    changes.map(([path]) => path),
    MOST_FILES_SHOWN,
  );
  const unlinked = whyUnlinked(worktree);
  const fate = isBranchDisposable
    ? `goes too: it is ${integration && isMerged(integration) ? 'merged' : 'unused'}`
    : 'stays';
  const points = [
    doubt && `! Could not be checked: ${doubt}`,
    worktree.operation && `! It is ${worktree.operation}`,
    unlinked && `! It ${unlinked}; its files stay where they are`,
    changes.length > 0 && `! ${count(changes.length, 'changed file')}: ${files}`,
    uniqueCommits > 0 && !isBranchDisposable && `! ${count(uniqueCommits, 'commit')} found nowhere else`,
    submodules.length > 0 && `! Unpushed commits in the submodule ${submodules.join(', ')}`,
    users.length > 0 && `! In use by ${users.slice(0, 3).join(', ')}`,
    stashes.length > 0 &&
      `${count(stashes.length, 'stash stays', 'stashes stay')} in the stash list: ${stashList(stashes)}`,
    worktree.branch && `The branch ${worktree.branch} ${fate}`,
  ];
  return [abbreviateHome(worktree.path), ...points.flatMap((point) => (point ? `  ${point}` : []))];
}

export function entryState({ state, isPurged, steps }: JournalEntry): string {
  if (state === 'done' || state === 'passed')
    return isPurged ? 'purged' : steps.length === 0 ? 'final' : 'done';
  return state === 'failed' ? 'rolled back' : state;
}

export function entryAge({ id }: JournalEntry): string {
  return age(Number(id) / 1000, Date.now() / 1000);
}

export function trashAge({ changedAt }: JournalEntry): string {
  return age(changedAt / 1000, Date.now() / 1000);
}

export function entryJson(entry: JournalEntry): Record<string, unknown> {
  const { id, kind, title, notReversible } = entry;
  const state = entryState(entry);
  return {
    id,
    time: new Date(Number(id)).toISOString(),
    kind,
    title,
    state,
    undoable: state === 'done',
    redoable: isRedoable(entry),
    not_reversible: notReversible,
  };
}

export function trashItemJson({
  id,
  entry,
  step: { name, path, branch, head },
}: TrashItem): Record<string, unknown> {
  return { id, name, path, branch, head, deleted_at: new Date(entry.changedAt).toISOString() };
}

export function stashList(stashes: readonly Stash[]): string {
  return firstFew(
    stashes.map(({ message }) => message.replace(/^[^:]*: /, '')),
    3,
  );
}

/** `2 worktrees, 1 branch`. */
export function countOfPruned(verdicts: readonly PruneVerdict[]): string {
  const kinds = [
    ['worktree', 'worktrees'],
    ['branch', 'branches'],
    ['folder', 'folders'],
  ] as const;
  return kinds
    .flatMap(([kind, plural]) => {
      const amount = verdicts.filter((each) => each[kind]).length;
      return amount > 0 ? count(amount, kind, plural) : [];
    })
    .join(', ');
}

export function pushSummary({ worktree, target }: Pushed): string {
  return `Pushed ${worktree.branch} to ${target.remote}/${target.branch}`;
}

export function pushedJson({ worktree, target }: Pushed): Record<string, unknown> {
  return {
    name: worktree.name,
    branch: worktree.branch,
    remote: target.remote,
    remote_branch: target.branch,
  };
}

export function releaseSteps({ tag, remote, into, from, isTagged }: ReleasePlan): string[] {
  return [
    ...(from ? [`Merge ${from.name} into ${into.name}`] : []),
    ...(isTagged ? [] : [`Tag ${into.name} as ${tag}`]),
    `Push ${into.name} and ${tag} to ${remote}`,
    'Publish these notes, where the forge has releases:',
  ];
}

export function absorbSummary({ worktrees, into, method, isTested }: Absorbed, isDryRun = false): string {
  const names = worktrees.map(({ label }) => label).join(', ');
  return `${isDryRun ? 'Would absorb' : 'Absorbed'} ${names} into ${into} (${method}${isTested ? ', tests passed' : ''})`;
}
