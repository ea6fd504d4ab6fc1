import type { Check, CheckState, PullRequest } from './forge.ts';

interface Endpoint {
  branch?: { name?: string };
  commit?: { hash?: string } | null;
  repository?: { full_name?: string } | null;
}

export interface BitbucketPull {
  id: number;
  title: string;
  description?: string;
  state: string;
  draft?: boolean;
  updated_on?: string;
  links?: { html?: { href?: string } };
  author?: { nickname?: string };
  source?: Endpoint;
  destination?: Endpoint;
  merge_commit?: { hash?: string } | null;
  reviewers?: { uuid: string }[];
  participants?: { state?: string | null }[];
}

export interface BitbucketStatus {
  key: string;
  name?: string;
  state: string;
  url?: string;
  created_on?: string;
}

const PULL_STATES: Record<string, PullRequest['state']> = {
  OPEN: 'open',
  MERGED: 'merged',
  DECLINED: 'closed',
  SUPERSEDED: 'closed',
};
const CHECK_STATES: Record<string, CheckState> = {
  SUCCESSFUL: 'passed',
  FAILED: 'failed',
  INPROGRESS: 'pending',
  STOPPED: 'cancelled',
};

/** Bitbucket gives a commit's first twelve digits only. */
export function fromBitbucketPull(reply: BitbucketPull): PullRequest {
  const verdicts = (reply.participants ?? []).map(({ state }) => state);
  return {
    number: reply.id,
    title: reply.title,
    body: reply.description ?? '',
    url: reply.links?.html?.href ?? '',
    author: reply.author?.nickname,
    state: reply.state === 'OPEN' && reply.draft ? 'draft' : (PULL_STATES[reply.state] ?? 'unknown'),
    review:
      (['changes_requested', 'approved'] as const).find((verdict) => verdicts.includes(verdict)) ?? null,
    ci: null,
    headBranch: reply.source?.branch?.name ?? '',
    headCommit: reply.source?.commit?.hash ?? '',
    headProject: reply.source?.repository?.full_name ?? null,
    baseBranch: reply.destination?.branch?.name ?? '',
    updatedAt: Date.parse(reply.updated_on ?? '') || undefined,
    mergeCommit: reply.merge_commit?.hash,
  };
}

/** A status that Pipelines reported has the pipeline's number in its address. */
export function fromBitbucketStatus(
  { key, name, state, url, created_on }: BitbucketStatus,
  webUrl: string,
): Check {
  const jobId =
    (url?.startsWith(`${webUrl}/`) && Number(/pipelines\b.*\/results\/(\d+)/.exec(url)?.[1])) || null;
  return {
    name: name || key,
    state: CHECK_STATES[state] ?? 'unknown',
    url: url ?? null,
    jobId,
    runId: jobId ?? undefined,
    startedAt: created_on,
  };
}
