import type { Ticket, Tracker } from './tracker.ts';

/** `blocked` waits for a person, or for a set time. */
export type CheckState = 'passed' | 'failed' | 'blocked' | 'pending' | 'skipped' | 'cancelled' | 'unknown';

export const WORST_FIRST: readonly CheckState[] = [
  'failed',
  'cancelled',
  'blocked',
  'pending',
  'unknown',
  'passed',
  'skipped',
];

export interface PullRequest extends Ticket {
  state: 'draft' | 'open' | 'merged' | 'closed' | 'unknown';
  review: 'approved' | 'changes_requested' | 'review_required' | null;
  /** Null when it has no checks. */
  ci: CheckState | null;
  headBranch: string;
  headCommit: string;
  /** `owner/name` of the repository that it comes from; null when that has been deleted. */
  headProject: string | null;
  baseBranch: string;
  /** Milliseconds since 1970. A push counts. */
  updatedAt?: number;
  mergeCommit?: string;
  /** It was merged into a branch that is itself only a pull request, so its work has not arrived. */
  isStranded?: boolean;
}

export const MERGE_WAYS = ['squash', 'merge', 'rebase'] as const;
export type MergeWay = (typeof MERGE_WAYS)[number];

/** What the forge is slow to work out, and so is asked for one pull request at a time. */
export interface Mergeability {
  /** `scheduled`: it will be merged by itself, or is in the merge queue. */
  state: 'mergeable' | 'conflicting' | 'behind' | 'blocked' | 'scheduled' | 'unknown';
  added: number | null;
  deleted: number | null;
  /** The ways that the repository allows. */
  methods: MergeWay[];
  hasQueue: boolean;
}

export interface Check {
  name: string;
  state: CheckState;
  url: string | null;
  /** Set when the forge itself ran it, and so has its log and can run it again. */
  jobId: number | null;
  runId?: number;
  startedAt?: string;
}

export interface NewPullRequest {
  title: string;
  body: string;
  headBranch: string;
  headProject: string;
  baseBranch: string;
  isDraft: boolean;
}

export interface PullRequestChange {
  title?: string;
  body?: string;
  baseBranch?: string;
  /** False makes a draft ready for review. */
  isDraft?: boolean;
  reviewers?: readonly string[];
  labels?: readonly string[];
}

/** A repository on a host, as one git remote names it. */
export interface ForgeProject {
  /** Its name, or where no remote leads there, an address. */
  remote: string;
  host: string;
  /** `owner/name`, with any subgroups. */
  path: string;
  webUrl: string;
}

/** Another forge is one more module that gives this, and one more line in `detect.ts`. */
export interface Forge {
  /** Absent where the forge has no issues. */
  readonly tracker?: Tracker;
  readonly project: ForgeProject;
  /** Before a pull request's number: `#` or `!`. */
  readonly sigil: string;
  readonly templatePaths: readonly string[];
  /** The ref on the project that has a pull request's commits, also from a fork. Absent where there are no such refs. */
  headRef?(number: number): string;
  /** What a project is called today, where the forge follows a rename. */
  presentName?(path: string): Promise<string>;
  branchUrl(branch: string): string;
  /** In a few calls however many are asked for, newest first. Forks' branches of the same name are included. */
  pullRequestsFor(branches: readonly string[], numbers: readonly number[]): Promise<PullRequest[]>;
  /** Without their checks. With `base`, only those that aim at it. */
  openPullRequests(base?: string): Promise<PullRequest[]>;
  mergeability(pull: PullRequest): Promise<Mergeability>;
  pullRequest(number: number): Promise<PullRequest>;
  checks(pull: PullRequest): Promise<Check[]>;
  jobLog(jobId: number): Promise<string>;
  rerunJob(jobId: number): Promise<void>;
  /** Resolves with its number. */
  createPullRequest(pull: NewPullRequest): Promise<number>;
  changePullRequest(pull: PullRequest, change: PullRequestChange): Promise<void>;
  /** Fails unless the head is still `pull.headCommit`. It may only have been queued when this resolves. */
  merge(pull: PullRequest, method: MergeWay, standing: Mergeability): Promise<void>;
  /** Has the forge merge it once it may. Absent where it cannot. */
  mergeLater?(pull: PullRequest, method: MergeWay): Promise<void>;
  /** Resolves with its page, also if it had been published already. Absent where there are no releases. */
  publishRelease?(tag: string, notes: string): Promise<string>;
}

export function isOpen({ state }: Pick<PullRequest, 'state'>): boolean {
  return state === 'open' || state === 'draft';
}

/** The worst state among the checks; null when there are none. */
export function overallState(checks: readonly Check[]): CheckState | null {
  return WORST_FIRST.find((state) => checks.some((check) => check.state === state)) ?? null;
}

export function inChunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

export function encodePath(branch: string): string {
  return branch.split('/').map(encodeURIComponent).join('/');
}

/** Either may be the first digits only. */
export function isSameCommit(one: string | null | undefined, other: string | null | undefined): boolean {
  return Boolean(one && other && (one.startsWith(other) || other.startsWith(one)));
}

export function nameOf({ sigil }: Pick<Forge, 'sigil'>, { number }: Pick<PullRequest, 'number'>): string {
  return `${sigil}${number}`;
}
