import { LwtError } from '../base/errors.ts';
import { Api } from './api.ts';
import { cliTransport } from './cli-transport.ts';
import type { ForgeProject } from './forge.ts';
import type { Page } from './github-replies.ts';
import { nodesOf } from './github-replies.ts';

export const NEWEST_FIRST = 'orderBy: {field: CREATED_AT, direction: DESC}';
const MOST_PAGES = 5;
const quote = JSON.stringify;

export function connection(fields: string): string {
  return `{ nodes { ${fields} } pageInfo { hasNextPage endCursor } }`;
}

/** Queries about one repository on GitHub, which may have been renamed since its remote was added. */
export class GitHubRepository {
  readonly api: Api;
  readonly project: ForgeProject;
  private readonly presentNames = new Map<string, string>();

  constructor(project: ForgeProject, signal: AbortSignal | undefined) {
    this.api = new Api(cliTransport('gh', project.host, signal), signal);
    this.project = project;
  }

  /** Under its present name where that is known, as a write does not survive every redirect. */
  get rest(): string {
    return `repos/${this.presentNames.get(this.project.path) ?? this.project.path}`;
  }

  async presentName(path: string): Promise<string> {
    if (!this.presentNames.has(path)) await this.query('', undefined, path);
    return this.presentNames.get(path) ?? path;
  }

  async query<Fields>(
    fields: string,
    isEnough?: (fields: Fields) => boolean,
    path = this.project.path,
  ): Promise<Fields> {
    type Data = { repository: (Fields & { nameWithOwner?: string }) | null };
    const [owner, name] = path.split('/');
    const { repository } = await this.api.graphql<Data>(
      `{ repository(owner: ${quote(owner)}, name: ${quote(name)}) { nameWithOwner ${fields} } }`,
      (data) => data.repository !== null && isEnough?.(data.repository) === true,
    );
    if (!repository) throw new LwtError('not_found', `${this.project.host} has no repository ${path}`);
    this.presentNames.set(path, repository.nameWithOwner ?? path);
    return repository;
  }

  /** A pull request or an issue. */
  async numbered<Found>(kind: 'pullRequest' | 'issue', number: number, fields: string): Promise<Found> {
    const { found } = await this.query<{ found: Found | null }>(
      `found: ${kind}(number: ${number}) { ${fields} }`,
      (reply) => reply.found !== null,
    );
    if (found) return found;
    throw new LwtError('not_found', `There is no #${number}`);
  }

  /** Takes no partial data: a check that is left out could be one that has failed. */
  async paged<Fields, Node>(
    fields: (paging: string) => string,
    pageIn: (reply: Fields) => Page<Node> | undefined,
    mostPages = MOST_PAGES,
  ): Promise<Node[]> {
    const nodes: Node[] = [];
    let after: string | null = null;
    for (let count = 0; count < mostPages; count++) {
      const page: Page<Node> | undefined = pageIn(
        await this.query<Fields>(fields(`first: 100, after: ${quote(after)}`)),
      );
      nodes.push(...nodesOf(page));
      if (!page?.pageInfo?.hasNextPage) break;
      after = page.pageInfo.endCursor;
    }
    return nodes;
  }

  list<Node>(field: string, filter: string, fields: string): Promise<Node[]> {
    return this.paged(
      (paging) => `found: ${field}(${filter}, ${paging}, ${NEWEST_FIRST}) ${connection(fields)}`,
      (reply: { found: Page<Node> }) => reply.found,
    );
  }

  async mutatePull(number: number, mutation: string, input = ''): Promise<void> {
    const { id } = await this.numbered<{ id: string }>('pullRequest', number, 'id');
    await this.api.graphql(
      `mutation { ${mutation}(input: {pullRequestId: ${quote(id)}, ${input}}) { clientMutationId } }`,
    );
  }
}
