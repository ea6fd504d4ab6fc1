import { LwtError } from '../base/errors.ts';
import type { Settings } from '../config/schema.ts';
import { Api, orUndefinedIfAbsent } from './api.ts';
import { httpTransport } from './http-transport.ts';
import type { DocumentNode } from './jira-text.ts';
import { documentOf, textOfDocument } from './jira-text.ts';
import type { Issue, Tracker } from './tracker.ts';
import { statusOf } from './transport.ts';

interface IssueReply {
  key: string;
  fields?: {
    summary?: string;
    description?: DocumentNode | string | null;
    status?: { id: string; name: string };
    assignee?: { displayName?: string } | null;
  };
}

/** Cloud pages by token; Data Center, and Cloud's older lists, by position. */
interface IssuePage {
  issues?: IssueReply[];
  nextPageToken?: string;
  total?: number;
}

const LISTED_FIELDS = 'summary,status,assignee';
const MOST_PAGES = 10;

/** Jira Cloud where there is an email to log in with, and otherwise Data Center. */
export function jira(settings: Settings, signal: AbortSignal | undefined): Tracker {
  const { jira_url, jira_api_url, jira_email: email, jira_project: project, jira_board } = settings;
  const isCloud = email !== '';
  if (!isCloud && /\.atlassian\.net(\/|$)/.test(jira_url)) throw missingSetting('Jira Cloud', 'jira_email');
  const login = { email, variables: ['JIRA_API_TOKEN', 'JIRA_PAT'], setting: 'jira_token_command' } as const;
  const api = new Api(httpTransport(jira_api_url || jira_url, login, settings, signal), signal);
  const [rest, agile] = [`rest/api/${isCloud ? 3 : 2}`, 'rest/agile/1.0'];
  const pageOf = (id: string): string => `${jira_url.replace(/\/+$/, '')}/browse/${id}`;
  const toIssue = ({ key, fields = {} }: IssueReply): Issue => ({
    key: api.require(key),
    number: Number(key.split('-').at(-1)),
    title: fields.summary ?? '',
    body: textOfDocument(fields.description),
    url: pageOf(key),
    status: fields.status?.name ?? '',
    assignee: fields.assignee?.displayName,
  });

  /** Cloud takes a bad token for nobody, who then finds nothing. Asking who we are makes that the error that it is. */
  async function checkingLogin<Found>(reading: Promise<Found>): Promise<Found> {
    const requireLogin = (): Promise<unknown> =>
      api
        .text('GET', `${rest}/myself`)
        .catch((error: unknown) =>
          statusOf(error) === 401 && !jira_api_url ? Promise.reject(error) : undefined,
        );
    const found = await reading.catch(async (error: unknown) => {
      if ([400, 404].includes(statusOf(error) ?? 0)) await requireLogin();
      throw error;
    });
    if (Array.isArray(found) && found.length === 0) await requireLogin();
    return found;
  }

  async function issuesAt(path: string, query: Record<string, string> = {}): Promise<IssueReply[]> {
    const found: IssueReply[] = [];
    let position: Record<string, string> | undefined = {};
    for (let count = 0; position && count < MOST_PAGES; count++) {
      const page: IssuePage = await api.json(
        'GET',
        `${path}?${new URLSearchParams({ ...query, fields: LISTED_FIELDS, maxResults: '100', ...position })}`,
      );
      found.push(...api.require(page.issues));
      const hasMore = page.issues?.length && found.length < (page.total ?? 0);
      position = page.nextPageToken
        ? { nextPageToken: page.nextPageToken }
        : hasMore
          ? { startAt: String(found.length) }
          : undefined;
    }
    return found;
  }

  async function first(path: string): Promise<{ id: number; name: string }[]> {
    return api.require((await api.json<{ values?: { id: number; name: string }[] }>('GET', path)).values);
  }

  const issue = async (id: string): Promise<Issue> =>
    toIssue(await checkingLogin(api.json('GET', `${rest}/issue/${id}?fields=${LISTED_FIELDS},description`)));

  return {
    pageOf,
    issue,

    async openIssues() {
      const jql = `${project ? `project = ${JSON.stringify(project)}` : 'assignee = currentUser()'} AND statusCategory != Done ORDER BY updated DESC`;
      return (await checkingLogin(issuesAt(`${rest}/search${isCloud ? '/jql' : ''}`, { jql }))).map(toIssue);
    },

    async createIssue(summary, body, type = 'Task') {
      if (!project) throw missingSetting('A new issue', 'jira_project');
      const fields = {
        project: { key: project },
        issuetype: { name: type },
        summary,
        ...(body && { description: isCloud ? documentOf(body) : body }),
      };
      return toIssue(await checkingLogin(api.json('POST', `${rest}/issue`, { fields })));
    },

    async moveIssue(id, status) {
      const path = `${rest}/issue/${id}/transitions`;
      const is = (name: string | undefined): boolean => name?.toLowerCase() === status.toLowerCase();
      const ways = api.require(
        (
          await checkingLogin(
            api.json<{ transitions?: { id: string; name: string; to?: { name: string } }[] }>('GET', path),
          )
        ).transitions,
      );
      const way = ways.find(({ to }) => is(to?.name)) ?? ways.find(({ name }) => is(name));
      if (way) await api.text('POST', path, { transition: { id: way.id } });
      else if (!is((await issue(id)).status))
        throw new LwtError('refused', `${id} cannot go to "${status}" from where it is`, {
          hint: `It can go to: ${ways.map(({ to, name }) => to?.name ?? name).join(', ') || 'nothing'}.`,
        });
    },

    async board() {
      if (!jira_board && !project) throw missingSetting('The board', 'jira_project or jira_board');
      const id =
        jira_board ||
        (await checkingLogin(first(`${agile}/board?${new URLSearchParams({ projectKeyOrId: project })}`)))[0]
          ?.id;
      if (!id)
        throw new LwtError('not_found', `${project} has no board`, {
          hint: 'Set jira_board to the number in its address.',
        });
      type Layout = {
        name: string;
        type?: string;
        columnConfig?: { columns: { name: string; statuses?: { id: string }[] }[] };
      };
      const layout = await checkingLogin(api.json<Layout>('GET', `${agile}/board/${id}/configuration`));
      const sprints =
        layout.type === 'kanban' ? undefined : await first(`${agile}/board/${id}/sprint?state=active`);
      if (sprints?.length === 0)
        throw new LwtError('not_found', `${layout.name} has no active sprint`, {
          hint: 'Start one in Jira, or set jira_board to another board.',
        });
      const inSprint = async ({ id: sprint }: { id: number }): Promise<IssueReply[]> =>
        (isCloud && (await orUndefinedIfAbsent(issuesAt(`rest/software/1.0/sprint/${sprint}/issue`)))) ||
        issuesAt(`${agile}/sprint/${sprint}/issue`);
      const issues = sprints
        ? (await Promise.all(sprints.map(inSprint))).flat()
        : await issuesAt(`${agile}/board/${id}/issue`, { jql: 'statusCategory != Done OR updated >= -14d' });
      const columns = api.require(layout.columnConfig).columns.map(({ name, statuses = [] }) => ({
        name,
        issues: issues
          .filter(({ fields }) => statuses.some((status) => status.id === fields?.status?.id))
          .map(toIssue),
      }));
      return { title: sprints?.map(({ name }) => name).join(', ') ?? layout.name, columns };
    },
  };
}

function missingSetting(what: string, setting: string): LwtError {
  return new LwtError('config', `${what} needs ${setting}`, { hint: 'Set it in your config.' });
}
