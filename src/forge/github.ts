import { LwtError } from '../base/errors.ts';
import { Api } from './api.ts';
import { type Forge, type ForgeProject, inChunks, type Ticket } from './forge.ts';
import {
  CHECK_FIELDS,
  type CheckReply,
  nodesOf,
  type Page,
  PULL_FIELDS,
  type PullReply,
  toChecks,
  toPullRequest,
} from './github-replies.ts';

const BRANCHES_PER_CALL = 40;
const PULLS_PER_BRANCH = 20;
const MOST_PAGES = 5;
const NEWEST_FIRST = 'orderBy: {field: CREATED_AT, direction: DESC}';
const quote = JSON.stringify;

export function github(project: ForgeProject, signal: AbortSignal | undefined): Forge {
  const api = new Api('gh', project.host, signal);
  const [owner, name] = project.path.split('/');
  const rest = `repos/${project.path}`;

  async function query<Fields>(fields: string): Promise<Fields> {
    const { repository } = await api.graphql<{ repository: Fields | null }>(
      `{ repository(owner: ${quote(owner)}, name: ${quote(name)}) { ${fields} } }`,
    );
    if (!repository) throw new LwtError('not_found', `${project.host} has no repository ${project.path}`);
    return repository;
  }

  async function paged<Fields, Node>(
    fields: (paging: string) => string,
    pageIn: (reply: Fields) => Page<Node> | undefined,
    mostPages = MOST_PAGES,
  ): Promise<Node[]> {
    const nodes: Node[] = [];
    let after: string | null = null;
    for (let count = 0; count < mostPages; count++) {
      const page: Page<Node> | undefined = pageIn(
        await query<Fields>(fields(`first: 100, after: ${quote(after)}`)),
      );
      nodes.push(...nodesOf(page));
      if (!page?.pageInfo?.hasNextPage) break;
      after = page.pageInfo.endCursor;
    }
    return nodes;
  }

  const connection = (fields: string): string => `{ nodes { ${fields} } pageInfo { hasNextPage endCursor } }`;
  const list = <Node>(call: string, fields: string): Promise<Node[]> =>
    paged(
      (paging) => `found: ${call}, ${paging}, ${NEWEST_FIRST}) ${connection(fields)}`,
      (reply: { found: Page<Node> }) => reply.found,
    );

  return {
    project,
    sigil: '#',
    templatePaths: ['.github/', '', 'docs/'].flatMap((folder) => [
      `${folder}pull_request_template.md`,
      `${folder}PULL_REQUEST_TEMPLATE.md`,
    ]),
    headRef: (number) => `refs/pull/${number}/head`,
    branchUrl: (branch) => `${project.webUrl}/tree/${branch.split('/').map(encodeURIComponent).join('/')}`,

    async pullRequestsFor(branches, numbers) {
      const wanted = [
        ...branches.map((branch) => ({
          branch,
          field: `pullRequests(headRefName: ${quote(branch)}, first: ${PULLS_PER_BRANCH}, ${NEWEST_FIRST}) ${connection(PULL_FIELDS)}`,
        })),
        ...numbers.map((number) => ({
          branch: undefined,
          field: `pullRequest(number: ${number}) { ${PULL_FIELDS} }`,
        })),
      ];
      const found: PullReply[] = [];
      for (const chunk of inChunks(wanted, BRANCHES_PER_CALL)) {
        const reply = await query<Record<string, (Page<PullReply> & PullReply) | null>>(
          chunk.map(({ field }, index) => `p${index}: ${field}`).join('\n'),
        );
        for (const [index, { branch }] of chunk.entries()) {
          const answer = reply[`p${index}`];
          // A name such as `patch-1` is used by many forks, and ours may be further down.
          if (answer?.pageInfo?.hasNextPage)
            found.push(...(await list<PullReply>(`pullRequests(headRefName: ${quote(branch)}`, PULL_FIELDS)));
          else if (answer) found.push(...(branch === undefined ? [answer] : nodesOf(answer)));
        }
      }
      return found.map(toPullRequest);
    },

    openPullRequests: async () =>
      (await list<PullReply>('pullRequests(states: OPEN', PULL_FIELDS)).map(toPullRequest),
    openIssues: () => list<Ticket>('issues(states: OPEN', 'number title body url'),
    pullRequest: async (number) =>
      toPullRequest(
        present(
          (
            await query<{ found: PullReply | null }>(
              `found: pullRequest(number: ${number}) { ${PULL_FIELDS} }`,
            )
          ).found,
          number,
        ),
      ),
    issue: async (number) =>
      present(
        (await query<{ found: Ticket | null }>(`found: issue(number: ${number}) { number title body url }`))
          .found,
        number,
      ),

    async checks({ headCommit }) {
      type Reply = { object: { statusCheckRollup: { contexts: Page<CheckReply> } | null } | null };
      const fields = (paging: string): string =>
        `object(oid: ${quote(headCommit)}) { ... on Commit { statusCheckRollup { contexts(${paging}) ${connection(CHECK_FIELDS)} } } }`;
      return toChecks(await paged(fields, (reply: Reply) => reply.object?.statusCheckRollup?.contexts, 50));
    },

    jobLog: (jobId) => api.text('GET', `${rest}/actions/jobs/${jobId}/logs`),
    rerunJob: async (jobId) => void (await api.text('POST', `${rest}/actions/jobs/${jobId}/rerun`)),

    async createPullRequest({ title, body, headBranch, headProject, baseBranch, isDraft }) {
      const head = `${headProject.split('/')[0]}:${headBranch}`;
      return (
        await api.json<{ number: number }>('POST', `${rest}/pulls`, {
          title,
          body,
          head,
          base: baseBranch,
          draft: isDraft,
        })
      ).number;
    },

    async changePullRequest({ number, state }, { body, baseBranch, isDraft, reviewers = [], labels = [] }) {
      if (body !== undefined || baseBranch !== undefined)
        await api.text('PATCH', `${rest}/pulls/${number}`, { body, base: baseBranch });
      if (labels.length > 0) await api.text('POST', `${rest}/issues/${number}/labels`, { labels });
      const teams = reviewers.flatMap((reviewer) => reviewer.split('/')[1] ?? []);
      const people = reviewers.filter((reviewer) => !reviewer.includes('/'));
      if (reviewers.length > 0)
        await api.text('POST', `${rest}/pulls/${number}/requested_reviewers`, {
          reviewers: people,
          team_reviewers: teams,
        });
      if (!isDraft || state !== 'open') return;
      const { found } = await query<{ found: { id: string } }>(
        `found: pullRequest(number: ${number}) { id }`,
      );
      await api.graphql(
        `mutation { convertPullRequestToDraft(input: {pullRequestId: ${quote(found.id)}}) { clientMutationId } }`,
      );
    },

    merge: async ({ number, headCommit }, method) =>
      void (await api.text('PUT', `${rest}/pulls/${number}/merge`, {
        sha: headCommit,
        merge_method: method,
      })),
  };
}

function present<Found>(found: Found | null, number: number): Found {
  if (found) return found;
  throw new LwtError('not_found', `There is no #${number}`);
}
