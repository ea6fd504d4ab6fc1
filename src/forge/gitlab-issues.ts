import type { GitLabProject } from './gitlab-project.ts';
import type { LabelledIssue, Tracker } from './tracker.ts';
import { boardByLabel, builtInStatus } from './tracker.ts';

interface IssueReply {
  iid: number;
  title: string;
  description: string | null;
  web_url: string;
  state: string;
  labels?: string[];
  assignees?: { username: string }[];
}

export function gitlabIssues(lab: GitLabProject): Tracker {
  const { api, rest, project } = lab;
  const toIssue = ({
    iid,
    title,
    description,
    web_url,
    state,
    labels = [],
    assignees,
  }: IssueReply): LabelledIssue => ({
    number: api.require(iid),
    title,
    body: description ?? '',
    url: web_url,
    status: state === 'closed' ? 'Closed' : 'Open',
    assignee: assignees?.[0]?.username,
    labels,
  });
  const openIssues = async (): Promise<LabelledIssue[]> =>
    (await lab.pages<IssueReply>(`${rest}/issues?state=opened&`)).map(toIssue);
  return {
    pageOf: (id) => `${project.webUrl}/-/issues/${id}`,
    openIssues,
    issue: async (id) => toIssue(await api.json('GET', `${rest}/issues/${id}`)),
    createIssue: async (title, description) =>
      toIssue(await api.json('POST', `${rest}/issues`, { title, description })),
    async moveIssue(id, status, stages) {
      const state = builtInStatus(status);
      const change = state
        ? { state_event: state === 'closed' ? 'close' : 'reopen' }
        : { add_labels: status };
      await api.text('PUT', `${rest}/issues/${id}`, {
        ...change,
        remove_labels: stages.filter((stage) => stage !== status).join(','),
      });
    },
    board: async (stages) => boardByLabel(await openIssues(), stages),
  };
}
