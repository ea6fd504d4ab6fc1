import { LwtError } from '../base/errors.ts';
import { orUndefinedIfAbsent } from './api.ts';
import type { Forge, ForgeProject } from './forge.ts';
import { encodePath, inChunks } from './forge.ts';
import { gitlabIssues } from './gitlab-issues.ts';
import { gitlabMerging } from './gitlab-merging.ts';
import { GitLabProject } from './gitlab-project.ts';
import type { JobReply } from './gitlab-replies.ts';
import { checkState, LISTED_REQUEST_FIELDS, toCheck, toPullRequest } from './gitlab-replies.ts';

const BRANCHES_PER_CALL = 50;
const DRAFT_MARK = /^(\s*(draft:|\[draft\]|\(draft\)))+\s*/i;
const quote = JSON.stringify;

export function gitlab(project: ForgeProject, signal: AbortSignal | undefined): Forge {
  const lab = new GitLabProject(project, signal);
  const { api, rest } = lab;
  // A fork's pipeline runs in the fork, so each job remembers where it is.
  const jobProjects = new Map<number, string>();
  const jobPath = (id: number): string => `${jobProjects.get(id) ?? rest}/jobs/${id}`;

  async function userId(username: string): Promise<number> {
    const [user] = await lab.pages<{ id: number }>(`users?username=${encodeURIComponent(username)}&`, 1);
    if (user) return user.id;
    throw new LwtError('not_found', `${project.host} has no user ${username}`);
  }

  return {
    project,
    sigil: '!',
    tracker: gitlabIssues(lab),
    templatePaths: ['Default.md', 'default.md'].map((name) => `.gitlab/merge_request_templates/${name}`),
    headRef: (number) => `refs/merge-requests/${number}/head`,
    branchUrl: (branch) => `${project.webUrl}/-/tree/${encodePath(branch)}`,

    async pullRequestsFor(branches, numbers) {
      const filters = [
        ...inChunks(branches, BRANCHES_PER_CALL).map((chunk) => `sourceBranches: ${quote(chunk)}`),
        ...inChunks(numbers, BRANCHES_PER_CALL).map((chunk) => `iids: ${quote(chunk.map(String))}`),
      ];
      return (await Promise.all(filters.map((filter) => lab.requests(filter)))).flat();
    },

    openPullRequests: (base) =>
      lab.requests(`state: opened${base ? `, targetBranches: ${quote([base])}` : ''}`, ''),
    pullRequest: async (number) =>
      toPullRequest(await lab.request(number, `${LISTED_REQUEST_FIELDS} headPipeline { status }`)),

    // REST's `head_pipeline` may still be that of the commit before. GraphQL's is the head's, or none.
    async checks({ number }) {
      type Reply = {
        headPipeline: {
          id: string;
          status: string;
          path: string;
          project: { fullPath: string } | null;
        } | null;
      };
      const { headPipeline: pipeline } = await lab.request<Reply>(
        number,
        'headPipeline { id status path project { fullPath } }',
      );
      if (!pipeline) return [];
      const [runId, state] = [Number(pipeline.id.split('/').at(-1)), checkState(pipeline.status)];
      const home = `projects/${encodeURIComponent(pipeline.project?.fullPath ?? project.path)}`;
      const jobs = await lab.pages<JobReply>(`${home}/pipelines/${runId}/jobs?`, 50);
      for (const { id } of jobs) jobProjects.set(id, home);
      // The pipeline is listed too, as its state also covers child pipelines, which are not jobs.
      return [
        { name: 'pipeline', state, url: new URL(pipeline.path ?? '', project.webUrl).href, jobId: null },
        ...jobs.map((job) => ({ ...toCheck(job, state === 'blocked'), runId })),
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
      return api.require(
        (
          await api.json<{ iid?: number }>(
            'POST',
            `projects/${encodeURIComponent(headProject)}/merge_requests`,
            fields,
          )
        ).iid,
      );
    },

    async changePullRequest(
      pull,
      { title, body, baseBranch, isDraft = pull.state === 'draft', reviewers = [], labels = [] },
    ) {
      const path = `${rest}/merge_requests/${pull.number}`;
      // The list replaces the old one, so those who are already reviewing are sent again.
      const current =
        reviewers.length > 0
          ? (await api.json<{ reviewers?: { id: number }[] }>('GET', path)).reviewers
          : undefined;
      const ids = [
        ...new Set([...(current ?? []).map(({ id }) => id), ...(await Promise.all(reviewers.map(userId)))]),
      ];
      const isRetitled = title !== undefined || isDraft !== (pull.state === 'draft');
      const fields = {
        description: body,
        target_branch: baseBranch,
        title: isRetitled
          ? `${isDraft ? 'Draft: ' : ''}${(title ?? pull.title).replace(DRAFT_MARK, '')}`
          : undefined,
        add_labels: labels.join(',') || undefined,
        reviewer_ids: ids.length > 0 ? ids : undefined,
      };
      if (Object.values(fields).some((value) => value !== undefined)) await api.text('PUT', path, fields);
    },

    ...gitlabMerging(lab),

    async publishRelease(tag, notes) {
      if (!(await orUndefinedIfAbsent(api.text('GET', `${rest}/releases/${encodeURIComponent(tag)}`))))
        await api.text('POST', `${rest}/releases`, { tag_name: tag, name: tag, description: notes });
      return `${project.webUrl}/-/releases/${encodeURIComponent(tag)}`;
    },
  };
}
