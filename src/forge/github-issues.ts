import type { Page } from './github-replies.ts';
import { nodesOf } from './github-replies.ts';
import type { GitHubRepository } from './github-repository.ts';
import type { LabelledIssue, Ticket, Tracker } from './tracker.ts';
import { boardByLabel, builtInStatus } from './tracker.ts';

interface IssueReply extends Ticket {
  state: string;
  labels: Page<{ name: string }>;
  assignees: Page<{ login: string }>;
}

const FIELDS =
  'number title body url state labels(first: 20) { nodes { name } } assignees(first: 1) { nodes { login } }';

export function githubIssues(repository: GitHubRepository): Tracker {
  const { api, project } = repository;
  const openIssues = async (): Promise<LabelledIssue[]> =>
    (await repository.list<IssueReply>('issues', 'states: OPEN', FIELDS)).map(toIssue);
  const issue = async (id: string): Promise<LabelledIssue> =>
    toIssue(await repository.numbered('issue', Number(id), FIELDS));
  return {
    pageOf: (id) => `${project.webUrl}/issues/${id}`,
    openIssues,
    issue,
    async createIssue(title, body) {
      await repository.presentName(project.path);
      const { number, html_url } = await api.json<{ number?: number; html_url: string }>(
        'POST',
        `${repository.rest}/issues`,
        { title, body },
      );
      return { number: api.require(number), url: html_url };
    },
    async moveIssue(id, status, stages) {
      const { labels } = await issue(id);
      const [path, state] = [`${repository.rest}/issues/${id}`, builtInStatus(status)];
      await (state
        ? api.text('PATCH', path, { state })
        : api.text('POST', `${path}/labels`, { labels: [status] }));
      for (const label of labels.filter((each) => each !== status && stages.includes(each)))
        await api.text('DELETE', `${path}/labels/${encodeURIComponent(label)}`);
    },
    board: async (stages) => boardByLabel(await openIssues(), stages),
  };
}

function toIssue({ number, title, body, url, state, labels, assignees }: IssueReply): LabelledIssue {
  return {
    number,
    title,
    body: body ?? '',
    url,
    status: state === 'CLOSED' ? 'Closed' : 'Open',
    assignee: nodesOf(assignees)[0]?.login,
    labels: nodesOf(labels).map(({ name }) => name),
  };
}
