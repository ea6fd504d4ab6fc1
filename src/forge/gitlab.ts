import { LwtError } from '../base/errors.ts';
import { Api } from './api.ts';
import {
  type Check,
  type CheckState,
  type Forge,
  type ForgeProject,
  inChunks,
  type PullRequest,
  type Ticket,
} from './forge.ts';

interface RequestReply {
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
}

interface IssueReply {
  iid: number;
  title: string;
  description: string | null;
  web_url: string;
}

interface JobReply {
  id: number;
  name: string;
  status: string;
  web_url: string;
  allow_failure: boolean;
  started_at?: string | null;
}

const FIELDS =
  'iid title description webUrl author { username } state draft sourceBranch targetBranch diffHeadSha sourceProject { fullPath } approvedBy { nodes { id } } headPipeline { status }';
const BRANCHES_PER_CALL = 50;
const MOST_PAGES = 5;
const STATES: Record<string, PullRequest['state']> = {
  opened: 'open',
  locked: 'open',
  merged: 'merged',
  closed: 'closed',
};
const CHECK_STATES: [RegExp, CheckState][] = [
  [/^success$/i, 'passed'],
  [/^failed$/i, 'failed'],
  [/^(created|waiting_for_\w+|preparing|pending|running|scheduled|canceling)$/i, 'pending'],
  [/^(skipped|manual)$/i, 'skipped'],
  [/^canceled$/i, 'cancelled'],
];
const quote = JSON.stringify;

export function gitlab(project: ForgeProject, signal: AbortSignal | undefined): Forge {
  const api = new Api('glab', project.host, signal);
  const rest = `projects/${encodeURIComponent(project.path)}`;
  // A fork's pipeline runs in the fork, so each job remembers where it is.
  const jobProjects = new Map<number, string>();
  const jobPath = (id: number): string => `${jobProjects.get(id) ?? rest}/jobs/${id}`;

  // The REST list takes one branch per call and leaves the pipeline out; GraphQL does neither.
  async function requests(filter: string): Promise<PullRequest[]> {
    type Reply = {
      project: {
        mergeRequests: { nodes: RequestReply[]; pageInfo: { hasNextPage: boolean; endCursor: string } };
      } | null;
    };
    const found: RequestReply[] = [];
    let after: string | null = null;
    for (let count = 0; count < MOST_PAGES; count++) {
      const call = `mergeRequests(${filter}, sort: CREATED_DESC, first: 100, after: ${quote(after)})`;
      const reply: Reply = await api.graphql(
        `{ project(fullPath: ${quote(project.path)}) { ${call} { nodes { ${FIELDS} } pageInfo { hasNextPage endCursor } } } }`,
      );
      if (!reply.project)
        throw new LwtError('not_found', `${project.host} shows no project ${project.path}`, {
          hint: 'If it is private, run glab auth login.',
        });
      found.push(...reply.project.mergeRequests.nodes);
      if (!reply.project.mergeRequests.pageInfo.hasNextPage) break;
      after = reply.project.mergeRequests.pageInfo.endCursor;
    }
    return found.map(toPullRequest);
  }

  async function pages<Item>(path: string, mostPages = MOST_PAGES): Promise<Item[]> {
    const items: Item[] = [];
    for (let page = 1; page <= mostPages && items.length === (page - 1) * 100; page++)
      items.push(...(await api.json<Item[]>('GET', `${path}per_page=100&page=${page}`)));
    return items;
  }

  async function userId(username: string): Promise<number> {
    const [user] = await api.json<{ id: number }[]>('GET', `users?username=${encodeURIComponent(username)}`);
    if (user) return user.id;
    throw new LwtError('not_found', `${project.host} has no user ${username}`);
  }

  return {
    project,
    sigil: '!',
    templatePaths: ['Default.md', 'default.md'].map((name) => `.gitlab/merge_request_templates/${name}`),
    headRef: (number) => `refs/merge-requests/${number}/head`,
    branchUrl: (branch) => `${project.webUrl}/-/tree/${branch.split('/').map(encodeURIComponent).join('/')}`,

    async pullRequestsFor(branches, numbers) {
      const filters = [
        ...inChunks(branches, BRANCHES_PER_CALL).map((chunk) => `sourceBranches: ${quote(chunk)}`),
        ...inChunks(numbers, BRANCHES_PER_CALL).map((chunk) => `iids: ${quote(chunk.map(String))}`),
      ];
      return (await Promise.all(filters.map(requests))).flat();
    },

    openPullRequests: () => requests('state: opened'),
    openIssues: async () => (await pages<IssueReply>(`${rest}/issues?state=opened&`)).map(toTicket),
    issue: async (number) => toTicket(await api.json<IssueReply>('GET', `${rest}/issues/${number}`)),

    async pullRequest(number) {
      const [found] = await requests(`iids: ${quote([String(number)])}`);
      if (found) return found;
      throw new LwtError('not_found', `There is no !${number}`);
    },

    async checks({ number }) {
      type Reply = {
        head_pipeline: { id: number; project_id: number; status: string; web_url: string } | null;
      };
      const { head_pipeline: pipeline } = await api.json<Reply>('GET', `${rest}/merge_requests/${number}`);
      if (!pipeline) return [];
      const jobs = await pages<JobReply>(
        `projects/${pipeline.project_id}/pipelines/${pipeline.id}/jobs?`,
        50,
      );
      for (const { id } of jobs) jobProjects.set(id, `projects/${pipeline.project_id}`);
      // The pipeline is listed too, as its state also covers child pipelines, which are not jobs.
      return [
        { name: 'pipeline', state: checkState(pipeline.status), url: pipeline.web_url, jobId: null },
        ...jobs.map((job) => ({
          ...toCheck(job),
          runId: pipeline.id,
          startedAt: job.started_at ?? undefined,
        })),
      ];
    },

    jobLog: (jobId) => api.text('GET', `${jobPath(jobId)}/trace`),
    rerunJob: async (jobId) => void (await api.text('POST', `${jobPath(jobId)}/retry`)),

    async createPullRequest({ title, body, headBranch, headProject, baseBranch, isDraft }) {
      const target =
        headProject === project.path ? undefined : (await api.json<{ id: number }>('GET', rest)).id;
      const fields = {
        title: isDraft ? `Draft: ${title}` : title,
        description: body,
        source_branch: headBranch,
        target_branch: baseBranch,
        target_project_id: target,
      };
      return (
        await api.json<{ iid: number }>(
          'POST',
          `projects/${encodeURIComponent(headProject)}/merge_requests`,
          fields,
        )
      ).iid;
    },

    async changePullRequest(
      { number, title, state },
      { body, baseBranch, isDraft, reviewers = [], labels = [] },
    ) {
      const path = `${rest}/merge_requests/${number}`;
      // The list replaces the old one, so those who are already reviewing are sent again.
      const current =
        reviewers.length > 0
          ? (await api.json<{ reviewers?: { id: number }[] }>('GET', path)).reviewers
          : undefined;
      const ids = [
        ...new Set([...(current ?? []).map(({ id }) => id), ...(await Promise.all(reviewers.map(userId)))]),
      ];
      const fields = {
        description: body,
        target_branch: baseBranch,
        title: isDraft && state === 'open' ? `Draft: ${title}` : undefined,
        add_labels: labels.join(',') || undefined,
        reviewer_ids: ids.length > 0 ? ids : undefined,
      };
      if (Object.values(fields).some((value) => value !== undefined)) await api.text('PUT', path, fields);
    },

    // Whether it is a merge commit or a fast-forward is the project's setting.
    merge: async ({ number, headCommit }, method) =>
      void (await api.text('PUT', `${rest}/merge_requests/${number}/merge`, {
        sha: headCommit,
        squash: method === 'squash',
      })),
  };
}

function toPullRequest(reply: RequestReply): PullRequest {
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
  };
}

function toTicket({ iid, title, description, web_url }: IssueReply): Ticket {
  return { number: iid, title, body: description ?? '', url: web_url };
}

function toCheck({ id, name, status, web_url, allow_failure }: JobReply): Check {
  return {
    name,
    state: allow_failure && status === 'failed' ? 'skipped' : checkState(status),
    url: web_url,
    jobId: id,
  };
}

function checkState(word: string): CheckState {
  return CHECK_STATES.find(([pattern]) => pattern.test(word))?.[1] ?? 'unknown';
}
