import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { buildClientSchema, graphql } from 'graphql';
import { onTestFinished } from 'vitest';
import type { World } from './world.ts';

// GitHub's published schema, so that a query that GitHub would reject is rejected here.
const schema = buildClientSchema(
  JSON.parse(readFileSync('node_modules/@octokit/graphql-schema/schema.json', 'utf8')),
);

function page(items, { first = 100, after = null }) {
  const start = Number(after ?? 0);
  return {
    nodes: items.slice(start, start + first),
    pageInfo: { hasNextPage: start + first < items.length, endCursor: String(start + first) },
  };
}

/** A GitHub for the real `gh` to talk to on a Unix socket, over bare repositories in the sandbox. */
export class GitHub {
  pulls = [];
  issues = [];
  checks = [];
  requests = [];
  /** Set to answer requests in some other way. */
  interfere: ((response, request) => unknown) | undefined;
  private readonly world: World;

  constructor(world: World) {
    this.world = world;
    const server = createServer(async (request, response) => {
      const call = {
        method: request.method,
        host: request.headers.host,
        url: request.url,
        body: JSON.parse((await text(request)) || '{}'),
      };
      this.requests.push(call);
      if (this.interfere?.(response, call)) return;
      const [status, reply] = await this.answer(call);
      response.writeHead(status, {
        'content-type': typeof reply === 'string' ? 'text/plain' : 'application/json',
      });
      response.end(typeof reply === 'string' ? reply : JSON.stringify(reply));
    }).listen(world.path('api'));
    onTestFinished(() => void server.close().closeAllConnections());
    world.config(`http_unix_socket: ${world.path('api')}\n`, 'gh/config.yml');
    Object.assign(world.env, { GH_TOKEN: 'dummy', GH_ENTERPRISE_TOKEN: 'dummy' });
    world.git(world.root, 'config', '--global', `url.${world.path('hosted')}/.insteadOf`, 'git@github.com:');
  }

  /** Makes `project` a hosted copy of the repository, and its remote if one is named. */
  host(main: string, project: string, remote?: string) {
    const bare = this.world.path('hosted', `${project}.git`);
    this.world.git(this.world.root, 'clone', '--bare', '--single-branch', main, bare);
    if (remote) this.world.git(main, 'remote', 'add', '-f', remote, `git@github.com:${project}.git`);
    return bare;
  }

  addPull(fields) {
    const number = fields.number ?? this.pulls.length + 1;
    const defaults = {
      title: `Pull ${number}`,
      body: '',
      state: 'OPEN',
      isDraft: false,
      baseRefName: 'main',
      author: { __typename: 'User', login: 'Contributor_1' },
      project: 'acme/shop',
    };
    this.pulls.unshift({
      ...defaults,
      number,
      id: `PR_${number}`,
      url: `https://github.com/acme/shop/pull/${number}`,
      ...fields,
    });
    return this.pulls[0];
  }

  private headOf(pull) {
    return (
      pull.headRefOid ?? this.world.head(this.world.path('hosted', `${pull.project}.git`), pull.headRefName)
    );
  }

  private async answer({ method, url, body }) {
    if (url.endsWith('/graphql'))
      return [200, await graphql({ schema, source: body.query, rootValue: this.root() })];
    const [, kind, id, rest = ''] =
      /^\/repos\/acme\/shop\/(\w+)(?:\/jobs)?(?:\/(\d+))?(\/\w+)?$/.exec(url) ?? [];
    const pull = this.pulls.find(({ number }) => number === Number(id));
    switch (`${method} ${kind}${rest}`) {
      case 'POST pulls': {
        const [owner, headRefName] = body.head.split(':');
        return [
          201,
          this.addPull({
            title: body.title,
            body: body.body,
            isDraft: body.draft,
            baseRefName: body.base,
            headRefName,
            project: `${owner}/shop`,
          }),
        ];
      }
      case 'PATCH pulls':
        return [
          200,
          Object.assign(pull, { body: body.body ?? pull.body, baseRefName: body.base ?? pull.baseRefName }),
        ];
      case 'POST issues/labels':
      case 'POST pulls/requested_reviewers':
        return [200, Object.assign(pull, body)];
      case 'PUT pulls/merge':
        if (body.sha !== this.headOf(pull))
          return [409, { message: 'Head branch was modified. Review and try the merge again.' }];
        return [
          200,
          Object.assign(pull, { state: 'MERGED', headRefOid: body.sha, method: body.merge_method }),
        ];
      case 'GET actions/logs':
        return [200, `2026-01-01T00:00:00.0Z \x1b[31mjob ${id} broke\x1b[0m\n`];
      case 'POST actions/rerun':
        return [201, {}];
      default:
        return [404, { message: 'Not Found' }];
    }
  }

  private root() {
    const shown = (pull) => ({
      ...pull,
      headRefOid: () => this.headOf(pull),
      headRepository: { nameWithOwner: pull.project },
      commits: { nodes: [{ commit: { statusCheckRollup: pull.ci && { state: pull.ci } } }] },
    });
    const numbered = (items, number) =>
      items.find((item) => item.number === number) ??
      new Error(`Could not resolve to a node with the number of ${number}.`);
    const runs = () =>
      this.checks.map((check) => ({
        __typename: 'CheckRun',
        status: 'COMPLETED',
        checkSuite: { workflowRun: { workflow: { name: 'CI' } } },
        ...check,
      }));
    const repository = {
      pullRequests: ({ headRefName, states, ...paging }) =>
        page(
          this.pulls
            .filter(
              (pull) =>
                (headRefName ?? pull.headRefName) === pull.headRefName &&
                (states ?? [pull.state]).includes(pull.state),
            )
            .map(shown),
          paging,
        ),
      pullRequest: ({ number }) => numbered(this.pulls.map(shown), number),
      issues: (paging) => page(this.issues, paging),
      issue: ({ number }) => numbered(this.issues, number),
      object: () => ({
        __typename: 'Commit',
        statusCheckRollup: { contexts: (paging) => page(runs(), paging) },
      }),
    };
    return {
      repository: ({ owner, name }) => (`${owner}/${name}` === 'acme/shop' ? repository : null),
      convertPullRequestToDraft: ({ input }) =>
        Object.assign(
          this.pulls.find(({ id }) => id === input.pullRequestId),
          { isDraft: true },
        ),
    };
  }
}
