import type { Check, CheckState, PullRequest } from './forge.ts';

export const LISTED_PULL_FIELDS = `number title body url author { login } state isDraft reviewDecision headRefName headRefOid baseRefName
  headRepository { nameWithOwner } updatedAt mergeCommit { oid }`;

/** The checks' summary is what makes a query slow. */
export const PULL_FIELDS = `${LISTED_PULL_FIELDS} commits(last: 1) { nodes { commit { statusCheckRollup { state } } } }`;

export const CHECK_FIELDS = `... on CheckRun { name status conclusion detailsUrl databaseId startedAt checkSuite { workflowRun { databaseId event workflow { name } } } }
  ... on StatusContext { context state targetUrl }`;

export interface Page<Node> {
  nodes?: (Node | null)[] | null;
  pageInfo?: { hasNextPage: boolean; endCursor: string | null };
}

export interface PullReply extends Pick<PullRequest, 'number' | 'title' | 'body' | 'url'> {
  state: string;
  isDraft: boolean;
  author?: { login: string } | null;
  reviewDecision: string | null;
  headRefName: string;
  headRefOid: string;
  baseRefName: string;
  headRepository: { nameWithOwner: string } | null;
  updatedAt?: string;
  mergeCommit?: { oid: string } | null;
  commits?: Page<{ commit: { statusCheckRollup: { state: string } | null } }>;
}

export interface CheckReply {
  name?: string;
  status?: string;
  conclusion?: string | null;
  detailsUrl?: string | null;
  databaseId?: number | null;
  startedAt?: string | null;
  checkSuite?: {
    workflowRun: { databaseId?: number; event?: string; workflow: { name: string } } | null;
  } | null;
  context?: string;
  state?: string;
  targetUrl?: string | null;
}

const PULL_STATES: Record<string, PullRequest['state']> = {
  OPEN: 'open',
  MERGED: 'merged',
  CLOSED: 'closed',
};
const REVIEWS: Record<string, PullRequest['review']> = {
  APPROVED: 'approved',
  CHANGES_REQUESTED: 'changes_requested',
  REVIEW_REQUIRED: 'review_required',
};
const CHECK_STATES: [RegExp, CheckState][] = [
  [/^SUCCESS$/, 'passed'],
  [/^(FAILURE|ERROR|TIMED_OUT|STARTUP_FAILURE)$/, 'failed'],
  [/^(ACTION_REQUIRED|WAITING)$/, 'blocked'],
  [/^(PENDING|EXPECTED|QUEUED|IN_PROGRESS|REQUESTED)$/, 'pending'],
  [/^(NEUTRAL|SKIPPED)$/, 'skipped'],
  [/^(CANCELLED|STALE)$/, 'cancelled'],
];

export function nodesOf<Node>(page: Page<Node> | null | undefined): Node[] {
  return (page?.nodes ?? []).filter((node) => node !== null);
}

export function toPullRequest(reply: PullReply): PullRequest {
  const { number, title, body, url } = reply;
  const rollup = nodesOf(reply.commits)[0]?.commit.statusCheckRollup;
  return {
    number,
    title,
    body: body ?? '',
    url,
    author: reply.author?.login,
    state: reply.state === 'OPEN' && reply.isDraft ? 'draft' : (PULL_STATES[reply.state] ?? 'unknown'),
    review: REVIEWS[reply.reviewDecision ?? ''] ?? null,
    ci: rollup ? checkState(rollup.state) : null,
    headBranch: reply.headRefName,
    headCommit: reply.headRefOid,
    headProject: reply.headRepository?.nameWithOwner ?? null,
    baseBranch: reply.baseRefName,
    updatedAt: Date.parse(reply.updatedAt ?? '') || undefined,
    mergeCommit: reply.mergeCommit?.oid,
  };
}

/** A check that was run again is listed again; only its latest run counts. A run for another event is another check. */
export function toChecks(replies: CheckReply[]): Check[] {
  const latest = new Map<string, Check & { event?: string }>();
  for (const reply of replies.toSorted((a, b) => (a.databaseId ?? 0) - (b.databaseId ?? 0))) {
    const workflow = reply.checkSuite?.workflowRun?.workflow.name;
    const name = reply.context ?? [workflow, reply.name].filter(Boolean).join(' / ');
    const state = checkState(
      reply.state ?? (reply.status === 'COMPLETED' ? reply.conclusion : reply.status) ?? '',
    );
    const event = reply.checkSuite?.workflowRun?.event;
    latest.set(JSON.stringify([reply.context, workflow, reply.name, event]), {
      name,
      event,
      state,
      url: reply.detailsUrl ?? reply.targetUrl ?? null,
      jobId: workflow ? (reply.databaseId ?? null) : null,
      runId: reply.checkSuite?.workflowRun?.databaseId,
      startedAt: reply.startedAt ?? undefined,
    });
  }
  const all = [...latest.values()];
  const hasNamesake = (name: string): boolean => all.filter((other) => other.name === name).length > 1;
  return all.map(({ event, ...check }) =>
    event && hasNamesake(check.name) ? { ...check, name: `${check.name} (${event})` } : check,
  );
}

function checkState(word: string): CheckState {
  return CHECK_STATES.find(([pattern]) => pattern.test(word))?.[1] ?? 'unknown';
}
