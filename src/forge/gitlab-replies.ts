import type { Check, CheckState, PullRequest } from './forge.ts';

export interface RequestReply {
  iid: string;
  title: string;
  description: string | null;
  webUrl: string;
  author?: { username: string } | null;
  state: string;
  draft: boolean;
  sourceBranch: string;
  targetBranch: string;
  diffHeadSha: string | null;
  sourceProject: { fullPath: string } | null;
  approvedBy: { nodes: unknown[] } | null;
  headPipeline: { status: string } | null;
  updatedAt?: string;
  mergeCommitSha?: string | null;
}

export interface JobReply {
  id: number;
  name: string;
  status: string;
  web_url: string;
  allow_failure: boolean;
  started_at?: string | null;
}

export const LISTED_REQUEST_FIELDS =
  'iid title description webUrl author { username } state draft sourceBranch targetBranch diffHeadSha updatedAt mergeCommitSha sourceProject { fullPath } approvedBy { nodes { id } }';

const STATES: Record<string, PullRequest['state']> = {
  opened: 'open',
  locked: 'open',
  merged: 'merged',
  closed: 'closed',
};

const CHECK_STATES: [RegExp, CheckState][] = [
  [/^success$/i, 'passed'],
  [/^failed$/i, 'failed'],
  [/^(created|waiting_for_\w+|preparing|pending|running|canceling)$/i, 'pending'],
  [/^(manual|scheduled)$/i, 'blocked'],
  [/^skipped$/i, 'skipped'],
  [/^canceled$/i, 'cancelled'],
];

export function toPullRequest(reply: RequestReply): PullRequest {
  return {
    number: Number(reply.iid),
    title: reply.title,
    body: reply.description ?? '',
    url: reply.webUrl,
    author: reply.author?.username,
    state: reply.state === 'opened' && reply.draft ? 'draft' : (STATES[reply.state] ?? 'unknown'),
    review: reply.approvedBy?.nodes.length ? 'approved' : null,
    ci: reply.headPipeline ? checkState(reply.headPipeline.status) : null,
    headBranch: reply.sourceBranch,
    headCommit: reply.diffHeadSha ?? '',
    headProject: reply.sourceProject?.fullPath ?? null,
    baseBranch: reply.targetBranch,
    updatedAt: Date.parse(reply.updatedAt ?? '') || undefined,
    mergeCommit: reply.mergeCommitSha ?? undefined,
  };
}

/** A job that waits for a person or a time holds things up only if its pipeline says so. */
export function toCheck(
  { id, name, status, web_url, allow_failure, started_at }: JobReply,
  isPipelineBlocked: boolean,
): Check {
  const state = checkState(status);
  const isBeside =
    (allow_failure && (state === 'failed' || status === 'manual')) ||
    (state === 'blocked' && !isPipelineBlocked);
  return {
    name,
    state: isBeside ? 'skipped' : state,
    url: web_url,
    jobId: id,
    startedAt: started_at ?? undefined,
  };
}

export function checkState(word: string): CheckState {
  return CHECK_STATES.find(([pattern]) => pattern.test(word))?.[1] ?? 'unknown';
}
