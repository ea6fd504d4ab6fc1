import { LwtError } from '../base/errors.ts';
import { Api } from './api.ts';
import { cliTransport } from './cli-transport.ts';
import type { ForgeProject, PullRequest } from './forge.ts';
import type { RequestReply } from './gitlab-replies.ts';
import { LISTED_REQUEST_FIELDS, toPullRequest } from './gitlab-replies.ts';

const MOST_PAGES = 5;
const quote = JSON.stringify;

/** Queries about one project on GitLab. */
export class GitLabProject {
  readonly api: Api;
  readonly project: ForgeProject;
  readonly rest: string;

  constructor(project: ForgeProject, signal: AbortSignal | undefined) {
    this.api = new Api(cliTransport('glab', project.host, signal), signal);
    this.project = project;
    this.rest = `projects/${encodeURIComponent(project.path)}`;
  }

  async query<Fields>(fields: string, isEnough?: (fields: Fields) => boolean): Promise<Fields> {
    const { host, path } = this.project;
    const { project } = await this.api.graphql<{ project: Fields | null }>(
      `{ project(fullPath: ${quote(path)}) { ${fields} } }`,
      (data) => data.project !== null && isEnough?.(data.project) === true,
    );
    if (project) return project;
    throw new LwtError('not_found', `${host} shows no project ${path}`, {
      hint: 'If it is private, run glab auth login. If it has moved, correct the remote.',
    });
  }

  async request<Found>(number: number, fields: string): Promise<Found> {
    const { mergeRequest } = await this.query<{ mergeRequest: Found | null }>(
      `mergeRequest(iid: "${number}") { ${fields} }`,
    );
    if (mergeRequest) return mergeRequest;
    throw new LwtError('not_found', `There is no !${number}`);
  }

  /** The REST list takes one branch per call and leaves the pipeline out; GraphQL does neither. */
  async requests(filter: string, more = 'headPipeline { status }'): Promise<PullRequest[]> {
    type Reply = {
      mergeRequests: {
        nodes: (RequestReply | null)[];
        pageInfo: { hasNextPage: boolean; endCursor: string };
      };
    };
    const found: (RequestReply | null)[] = [];
    let after: string | null = null;
    for (let count = 0; count < MOST_PAGES; count++) {
      const call: string = `mergeRequests(${filter}, sort: CREATED_DESC, first: 100, after: ${quote(after)})`;
      const { mergeRequests: page }: Reply = await this.query(
        `${call} { nodes { ${LISTED_REQUEST_FIELDS} ${more} } pageInfo { hasNextPage endCursor } }`,
        (reply: Reply) => Boolean(reply.mergeRequests),
      );
      found.push(...this.api.require(page?.nodes));
      if (!page.pageInfo.hasNextPage) break;
      after = page.pageInfo.endCursor;
    }
    return found.filter((each) => each !== null).map(toPullRequest);
  }

  async pages<Item>(path: string, mostPages = MOST_PAGES): Promise<Item[]> {
    const items: Item[] = [];
    for (let page = 1; page <= mostPages && items.length === (page - 1) * 100; page++) {
      const reply = await this.api.json<Item[]>('GET', `${path}per_page=100&page=${page}`);
      items.push(...this.api.require(Array.isArray(reply) ? reply : undefined));
    }
    return items;
  }
}
