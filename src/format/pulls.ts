import { type Check, type CheckState, type PullRequest, WORST_FIRST } from '../forge/forge.ts';
import { branchOf } from '../git/worktrees.ts';
import type { MergedPull } from '../operations/pull-requests/merge-pull.ts';
import type { Shipped } from '../operations/pull-requests/ship.ts';
import type { StackRow } from '../operations/pull-requests/stack-status.ts';
import type { ShownPull } from '../operations/worktrees/survey.ts';
import { type Color, gap, joinLines, type Line, MUTED, restyle, type Span, span } from '../terminal/line.ts';

const CHECK_MARKS: Record<CheckState, [string, Color]> = {
  passed: ['✓', 'success'],
  failed: ['✗', 'error'],
  pending: ['●', 'warning'],
  blocked: ['‖', 'warning'],
  skipped: ['○', 'muted'],
  cancelled: ['⊘', 'muted'],
  unknown: ['?', 'muted'],
};
const STATE_COLORS: Record<PullRequest['state'], Color> = {
  draft: 'muted',
  open: 'success',
  merged: 'accent',
  closed: 'error',
  unknown: 'muted',
};
const REVIEWS: Record<string, [string, Color]> = {
  approved: ['approved', 'success'],
  changes_requested: ['changes', 'error'],
  review_required: ['review', 'warning'],
};

export function checkMark(state: CheckState): Span {
  return span(CHECK_MARKS[state][0], { color: CHECK_MARKS[state][1] });
}

/** An open pull request's review decision says more than the word "open", and takes its place. */
export function pullCell(pull: ShownPull | undefined): Line {
  if (!pull) return [];
  const [word, color] = (pull.state === 'open' && REVIEWS[pull.review ?? '']) || [
    pull.state,
    STATE_COLORS[pull.state],
  ];
  const parts = [
    [span(`${pull.sigil}${pull.number}`, { color: STATE_COLORS[pull.state], link: pull.url })],
    pull.ci ? [checkMark(pull.ci)] : [],
    [span(word, { color })],
  ];
  const line = joinLines(parts, gap(1));
  return pull.isOld ? restyle([span('~'), ...line], MUTED) : line;
}

export function checkLine({ name, state, url }: Check): Line {
  return [checkMark(state), gap(1), span(name, { link: url })];
}

export function worstFirst(checks: readonly Check[]): Check[] {
  return checks.toSorted((a, b) => WORST_FIRST.indexOf(a.state) - WORST_FIRST.indexOf(b.state));
}

export function pullJson(pull: PullRequest & { isOld?: boolean }): Record<string, unknown> {
  const { number, title, url, state, review, ci, headCommit, baseBranch, isOld = false } = pull;
  return { number, title, url, state, review, ci, head: headCommit, base: baseBranch, stale: isOld };
}

export function mergeSummary({ worktree, pull, isRemoved }: MergedPull): string {
  if (pull.state !== 'merged')
    return `${pull.url} will be merged when it may; prune ${worktree.label} afterwards`;
  return `Merged ${pull.url} into ${pull.baseBranch}${isRemoved ? `, and removed ${worktree.label}` : ''}`;
}

export const STACK_HEADINGS = ['Branch', 'PR', 'State', 'Review', 'Checks', 'Merge', 'Size', 'Local'];

export function stackCells(
  { worktree, treePrefix = '', pull, mergeability, needsSync }: StackRow,
  sigil: string,
): string[] {
  const { state = '', added = null, deleted = null } = mergeability ?? {};
  const isAtPull = !pull || pull.headCommit === worktree.head;
  return [
    `${treePrefix}${branchOf(worktree) ?? worktree.label}`,
    pull ? `${sigil}${pull.number}` : '',
    pull?.isStranded ? `merged into ${pull.baseBranch}` : (pull?.state ?? ''),
    REVIEWS[pull?.review ?? '']?.[0] ?? '',
    pull?.ci ?? '',
    state,
    added === null ? '' : `+${added} -${deleted}`,
    needsSync ? 'needs sync' : isAtPull ? '' : 'differs',
  ];
}

const VERDICTS: [RegExp, Color][] = [
  [/^(passed|approved|mergeable)$/, 'success'],
  [/^(failed|cancelled|changes|conflicting|merged into .*)$/, 'error'],
  [/^(pending|blocked|behind|review|needs sync|differs)$/, 'warning'],
];

/** For a row of `stackCells`, once it has been laid out. */
export function withVerdictColors(row: string): Line {
  return row
    .split(/( {2,})/)
    .map((cell, index) =>
      span(cell, { color: index > 0 ? VERDICTS.find(([pattern]) => pattern.test(cell))?.[1] : undefined }),
    );
}

export function shippedJson({ worktree, pull, isNew }: Shipped): Record<string, unknown> {
  return { name: worktree.name, branch: worktree.branch, created: isNew, ...pullJson(pull) };
}
