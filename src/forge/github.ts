import { orUndefinedIfAbsent } from './api.ts';
import type { Forge, ForgeProject } from './forge.ts';
import { encodePath, inChunks } from './forge.ts';
import { githubIssues } from './github-issues.ts';
import { githubMerging } from './github-merging.ts';
import type { CheckReply, Page, PullReply } from './github-replies.ts';
import {
  CHECK_FIELDS,
  LISTED_PULL_FIELDS,
  nodesOf,
  PULL_FIELDS,
  toChecks,
  toPullRequest,
} from './github-replies.ts';
import { connection, GitHubRepository, NEWEST_FIRST } from './github-repository.ts';
import { statusOf } from './transport.ts';

const BRANCHES_PER_CALL = 40;
const FEWEST_PER_CALL = 10;
const PULLS_PER_BRANCH = 20;
const quote = JSON.stringify;

export function github(project: ForgeProject, signal: AbortSignal | undefined): Forge {
  const repository = new GitHubRepository(project, signal);
  const { api } = repository;
  return {
    project,
    sigil: '#',
    tracker: githubIssues(repository),
    templatePaths: ['.github/', '', 'docs/'].flatMap((folder) => [
      `${folder}pull_request_template.md`,
      `${folder}PULL_REQUEST_TEMPLATE.md`,
    ]),
    headRef: (number) => `refs/pull/${number}/head`,
    presentName: (path) => repository.presentName(path),
    branchUrl: (branch) => `${project.webUrl}/tree/${encodePath(branch)}`,

    async pullRequestsFor(branches, numbers) {
      const found: PullReply[] = [];
      for (const chunk of inChunks([...branches, ...numbers], BRANCHES_PER_CALL))
        found.push(...(await pullsFor(repository, chunk)));
      return found.map(toPullRequest);
    },

    openPullRequests: async (base) =>
      (
        await repository.list<PullReply>(
          'pullRequests',
          `states: OPEN${base ? `, baseRefName: ${quote(base)}` : ''}`,
          LISTED_PULL_FIELDS,
        )
      ).map(toPullRequest),
    pullRequest: async (number) =>
      toPullRequest(await repository.numbered('pullRequest', number, PULL_FIELDS)),

    async checks({ headCommit }) {
      type Reply = { object: { statusCheckRollup: { contexts: Page<CheckReply> } | null } | null };
      const fields = (paging: string): string =>
        `object(oid: ${quote(headCommit)}) { ... on Commit { statusCheckRollup { contexts(${paging}) ${connection(CHECK_FIELDS)} } } }`;
      return toChecks(
        await repository.paged(fields, (reply: Reply) => reply.object?.statusCheckRollup?.contexts, 50),
      );
    },

    jobLog: (jobId) => api.text('GET', `${repository.rest}/actions/jobs/${jobId}/logs`),
    rerunJob: async (jobId) =>
      void (await api.text('POST', `${repository.rest}/actions/jobs/${jobId}/rerun`)),

    async createPullRequest({ title, body, headBranch, headProject, baseBranch, isDraft }) {
      const head = `${(await repository.presentName(headProject)).split('/')[0]}:${headBranch}`;
      return api.require(
        (
          await api.json<{ number?: number }>('POST', `${repository.rest}/pulls`, {
            title,
            body,
            head,
            base: baseBranch,
            draft: isDraft,
          })
        ).number,
      );
    },

    async changePullRequest(
      { number, state },
      { title, body, baseBranch, isDraft, reviewers = [], labels = [] },
    ) {
      const { rest } = repository;
      if ([title, body, baseBranch].some((value) => value !== undefined))
        await api.text('PATCH', `${rest}/pulls/${number}`, { title, body, base: baseBranch });
      if (labels.length > 0) await api.text('POST', `${rest}/issues/${number}/labels`, { labels });
      const teams = reviewers.flatMap((reviewer) => reviewer.split('/')[1] ?? []);
      const people = reviewers.filter((reviewer) => !reviewer.includes('/'));
      if (reviewers.length > 0)
        await api.text('POST', `${rest}/pulls/${number}/requested_reviewers`, {
          reviewers: people,
          team_reviewers: teams,
        });
      if (isDraft === true && state === 'open')
        await repository.mutatePull(number, 'convertPullRequestToDraft');
      if (isDraft === false && state === 'draft')
        await repository.mutatePull(number, 'markPullRequestReadyForReview');
    },

    ...githubMerging(repository),

    async publishRelease(tag, notes) {
      type Reply = { html_url?: string };
      const earlier = await orUndefinedIfAbsent(
        api.json<Reply>('GET', `${repository.rest}/releases/tags/${encodeURIComponent(tag)}`),
      );
      return api.require(
        (
          earlier ??
          (await api.json<Reply>('POST', `${repository.rest}/releases`, {
            tag_name: tag,
            name: tag,
            body: notes,
          }))
        ).html_url,
      );
    },
  };
}

/** Each is a branch's name or a number. */
async function pullsFor(repository: GitHubRepository, wanted: (string | number)[]): Promise<PullReply[]> {
  type Reply = Record<string, (Page<PullReply> & PullReply) | null>;
  const fields = wanted.map(
    (each, index) =>
      `p${index}: ${typeof each === 'number' ? `pullRequest(number: ${each}) { ${PULL_FIELDS} }` : `pullRequests(headRefName: ${quote(each)}, first: ${PULLS_PER_BRANCH}, ${NEWEST_FIRST}) ${connection(PULL_FIELDS)}`}`,
  );
  let reply: Reply;
  try {
    // A number may be stale. A branch without an answer would pass for one without a pull request.
    reply = await repository.query<Reply>(fields.join('\n'), (data) =>
      wanted.every((each, index) => typeof each === 'number' || data[`p${index}`]),
    );
  } catch (error) {
    // This is how GitHub says that a query took too long.
    if (wanted.length <= FEWEST_PER_CALL || ![502, 504].includes(statusOf(error) ?? 0)) throw error;
    const middle = wanted.length >> 1;
    return [
      ...(await pullsFor(repository, wanted.slice(0, middle))),
      ...(await pullsFor(repository, wanted.slice(middle))),
    ];
  }
  const found: PullReply[] = [];
  for (const [index, each] of wanted.entries()) {
    const answer = reply[`p${index}`];
    // A name such as `patch-1` is used by many forks, and ours may be further down.
    if (answer?.pageInfo?.hasNextPage)
      found.push(
        ...(await repository.list<PullReply>('pullRequests', `headRefName: ${quote(each)}`, PULL_FIELDS)),
      );
    else if (answer) found.push(...(typeof each === 'number' ? [answer] : nodesOf(answer)));
  }
  return found;
}
