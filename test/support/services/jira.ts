import { Service } from './service.ts';

const STATUSES = ['To Do', 'In Progress', 'In Review', 'Done'];
const failure = (status: number, message: string) => [status, { errorMessages: [message], errors: {} }];

const JIRA_TOKEN = 'jira-secret-token';

/** Jira after Atlassian's REST reference. Cloud has version 3, documents and page tokens; Data Center has none of them. */
export class Jira extends Service {
  issues = [];
  private readonly isCloud: boolean;

  constructor(kind = 'Cloud') {
    super();
    this.isCloud = kind === 'Cloud';
  }

  /** Resolves with the config that leads to it. */
  async start() {
    return `jira_url: ${await this.listen()}\njira_project: SHOP\njira_token_command: echo ${JIRA_TOKEN}\n${this.isCloud ? 'jira_email: me@example.com\n' : ''}`;
  }

  add(summary: string, status = 'To Do', description = undefined) {
    this.issues.push({ key: `SHOP-${this.issues.length + 1}`, summary, status, description });
    return this.issues.at(-1);
  }

  answer({ method, url, body, headers }) {
    const { pathname, searchParams: query } = new URL(url, 'http://localhost');
    const route = pathname
      .replace(`/rest/api/${this.isCloud ? 3 : 2}`, 'API')
      .replace('/rest/agile/1.0', 'AGILE');
    // Cloud treats a bad token as an anonymous visitor.
    if (
      headers.authorization !==
      (this.isCloud ? `Basic ${btoa(`me@example.com:${JIRA_TOKEN}`)}` : `Bearer ${JIRA_TOKEN}`)
    )
      return this.isCloud && route.startsWith('API/issue/')
        ? failure(404, 'Issue does not exist or you do not have permission to see it.')
        : failure(401, `Rejected ${headers.authorization}`);
    const issue = this.issues.find(({ key }) => route.split('/').includes(key));
    const idOf = (status) => String(STATUSES.indexOf(status) + 1);
    const shown = ({ key, status, ...fields }) => ({
      key,
      fields: { ...fields, status: { id: idOf(status), name: status } },
    });
    const paged = (issues, byToken) => {
      const start = Number(query.get(byToken ? 'nextPageToken' : 'startAt'));
      const more = byToken
        ? { nextPageToken: start + 50 < issues.length ? String(start + 50) : undefined }
        : { startAt: start, total: issues.length };
      return [200, { issues: issues.slice(start, start + 50).map(shown), ...more }];
    };
    const open = this.issues.filter(({ status }) => status !== 'Done');
    switch (`${method} ${issue ? route.replace(issue.key, 'KEY') : route}`) {
      case 'GET API/myself':
        return [200, { active: true }];
      case 'GET API/issue/KEY':
        return [200, shown(issue)];
      case 'POST API/issue':
        if (body.fields.description && (body.fields.description.type === 'doc') !== this.isCloud)
          return [400, { errorMessages: [], errors: { description: 'Wrong format' } }];
        if (body.fields.issuetype.name !== 'Task')
          return [400, { errorMessages: [], errors: { issuetype: 'Specify a valid issue type' } }];
        return [201, { key: this.add(body.fields.summary, 'To Do', body.fields.description).key }];
      case 'GET API/issue/KEY/transitions':
        return [
          200,
          {
            transitions: STATUSES.filter((name) => name !== issue.status).map((name) => ({
              id: `${idOf(name)}1`,
              name: `Go to ${name}`,
              to: { name },
            })),
          },
        ];
      case 'POST API/issue/KEY/transitions':
        issue.status = STATUSES[body.transition.id[0] - 1];
        return [204];
      case 'GET API/search':
        return this.isCloud ? failure(410, 'The requested API has been removed.') : paged(open, false);
      case this.isCloud && 'GET API/search/jql':
        return paged(open, true);
      case 'GET AGILE/board':
        return [
          200,
          { values: query.get('projectKeyOrId') === 'SHOP' ? [{ id: 7, name: 'Shop board' }] : [] },
        ];
      case 'GET AGILE/board/7/configuration':
        return [
          200,
          {
            name: 'Shop board',
            type: 'scrum',
            columnConfig: { columns: STATUSES.map((name) => ({ name, statuses: [{ id: idOf(name) }] })) },
          },
        ];
      case 'GET AGILE/board/7/sprint':
        return [200, { values: [{ id: 3, name: 'Sprint 3' }], isLast: true }];
      case this.isCloud ? 'GET /rest/software/1.0/sprint/3/issue' : 'GET AGILE/sprint/3/issue':
        return paged(this.issues, this.isCloud);
      default:
        return failure(404, 'Issue does not exist or you do not have permission to see it.');
    }
  }
}
