export type CheckState = 'passed' | 'failed' | 'pending' | 'skipped' | 'cancelled' | 'unknown';

export const WORST_FIRST: readonly CheckState[] = [
  'failed',
  'cancelled',
  'pending',
  'unknown',
  'passed',
  'skipped',
];

export interface Ticket {
  number: number;
  /** Untrusted text, as is the body. */
  title: string;
  body: string;
  url: string;
  /** The login of whoever opened it. */
  author?: string;
}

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
  body?: string;
  baseBranch?: string;
  isDraft?: boolean;
  reviewers?: readonly string[];
  labels?: readonly string[];
}

/** A repository on a host, as one git remote names it. */
export interface ForgeProject {
  remote: string;
  host: string;
  /** `owner/name`, with any subgroups. */
  path: string;
  webUrl: string;
}

/** Where work comes from. A ticket tracker needs only this. */
export interface Tracker {
  openIssues(): Promise<Ticket[]>;
  issue(number: number): Promise<Ticket>;
}

/** Another forge is one more module that gives this, and one more line in `detect.ts`. */
export interface Forge extends Tracker {
  readonly project: ForgeProject;
  /** Before a pull request's number: `#` or `!`. */
  readonly sigil: string;
  readonly templatePaths: readonly string[];
  /** The ref on the project that has a pull request's commits, also when they come from a fork. */
  headRef(number: number): string;
  branchUrl(branch: string): string;
  /** In a few calls however many are asked for, newest first. Forks' branches of the same name are included. */
  pullRequestsFor(branches: readonly string[], numbers: readonly number[]): Promise<PullRequest[]>;
  openPullRequests(): Promise<PullRequest[]>;
  pullRequest(number: number): Promise<PullRequest>;
  checks(pull: PullRequest): Promise<Check[]>;
  jobLog(jobId: number): Promise<string>;
  rerunJob(jobId: number): Promise<void>;
  /** Resolves with its number. */
  createPullRequest(pull: NewPullRequest): Promise<number>;
  changePullRequest(pull: PullRequest, change: PullRequestChange): Promise<void>;
  /** Fails unless the head is still `pull.headCommit`. */
  merge(pull: PullRequest, method: 'rebase' | 'merge' | 'squash'): Promise<void>;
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
