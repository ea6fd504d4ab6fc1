import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildClientSchema, type GraphQLSchema, graphql } from 'graphql';
import type { World } from '../world.ts';
import { Hosting } from './hosting.ts';
import { page } from './service.ts';

const SCHEMA_FILE = resolve('node_modules/@octokit/graphql-schema/schema.json');
let schema: GraphQLSchema | undefined;

/** A GitHub for the real `gh` to talk to on a Unix socket. */
export class GitHub extends Hosting {
  hasQueue = false;
  renamedTo: string | undefined;

  constructor(world: World) {
    super(world, 'github.com');
    this.server.listen(world.path('api'));
    world.config(`http_unix_socket: ${world.path('api')}\n`, 'gh/config.yml');
    Object.assign(world.env, { GH_TOKEN: 'dummy', GH_ENTERPRISE_TOKEN: 'dummy' });
  }

  async answer({ method, url, body }) {
    if (url.endsWith('/graphql')) return [200, await this.query(body.query)];
    const prefix = `/repos/${this.renamedTo ?? this.project}/`;
    const [, kind, id, rest = '', last] =
      /^(\w+)(?:\/jobs)?(?:\/(\d+))?(\/[\w-]+)?(?:\/(.+))?$/.exec(url.replace(prefix, '')) ?? [];
    const pull = this.pull(id);
    const issue = this.issues.find(({ number }) => number === Number(id)) ?? pull;
    const invalid = (error) => [
      422,
      { message: 'Validation Failed', errors: [{ resource: 'PullRequest', ...error }] },
    ];
    switch (`${method} ${kind}${rest}`) {
      case 'POST pulls': {
        const [owner, headRefName] = body.head.split(':');
        const project = this.renamedTo?.startsWith(`${owner}/`) ? this.project : `${owner}/shop`;
        if (!this.hasBranch(body.base)) return invalid({ field: 'base', code: 'invalid' });
        if (
          this.pulls.some(
            (each) => each.state === 'OPEN' && each.headRefName === headRefName && each.project === project,
          )
        )
          return invalid({ code: 'custom', message: `A pull request already exists for ${body.head}.` });
        return [
          201,
          this.addPull({
            title: body.title,
            body: body.body,
            isDraft: body.draft,
            baseRefName: body.base,
            headRefName,
            project,
          }),
        ];
      }
      case 'PATCH pulls':
        if (body.base && !this.hasBranch(body.base)) return invalid({ field: 'base', code: 'invalid' });
        return [
          200,
          Object.assign(pull, {
            title: body.title ?? pull.title,
            body: body.body ?? pull.body,
            baseRefName: body.base ?? pull.baseRefName,
          }),
        ];
      case 'POST pulls/requested_reviewers':
        return [201, Object.assign(pull, body)];
      case 'PUT pulls/merge':
        return this.mergeOnRequest(pull, body);
      case 'PUT pulls/merge-async':
        return pull.isInNativeStack
          ? [202, { status: 'pending', details: { uuid: 'task' } }]
          : [404, { message: 'Not Found' }];
      case 'GET pulls/merge-async':
        return [200, this.merge(pull, 'merge') && { status: 'merged' }];
      case 'POST issues':
        return [201, { number: this.addIssue(body).number, html_url: this.issues.at(-1).url }];
      case 'PATCH issues':
        return [200, Object.assign(issue, { state: body.state.toUpperCase() })];
      case 'POST issues/labels':
        return [
          200,
          Object.assign(issue, { labels: [...new Set([...(issue.labels ?? []), ...body.labels])] }),
        ];
      case 'DELETE issues/labels':
        return [
          200,
          Object.assign(issue, { labels: issue.labels.filter((each) => each !== decodeURIComponent(last)) }),
        ];
      case 'GET releases/tags':
        return this.releases.some(({ tag }) => tag === last)
          ? [200, { html_url: `https://github.com/releases/${last}` }]
          : [404, { message: 'Not Found' }];
      case 'POST releases':
        this.releases.push({ tag: body.tag_name, notes: body.body });
        return [201, { html_url: `https://github.com/releases/${body.tag_name}` }];
      case 'GET actions/logs':
        return [200, `2026-01-01T00:00:00.0Z \x1b[31mjob ${id} broke\x1b[0m\n`];
      case 'POST actions/rerun':
        return [201, {}];
      default:
        return [404, { message: 'Not Found' }];
    }
  }

  private mergeOnRequest(pull, { sha, merge_method }) {
    if (sha !== this.headOf(pull))
      return [409, { message: 'Head branch was modified. Review and try the merge again.' }];
    if (pull.isInNativeStack)
      return [403, { message: 'Merging stacked PRs via this endpoint is not supported.' }];
    const refusal =
      pull.refusal ||
      (this.hasQueue &&
        'Repository rule violations found\n\nChanges must be made through the merge queue\n\n') ||
      (!this.methods.includes(merge_method) && `${merge_method} merges are not allowed on this repository.`);
    return refusal
      ? [405, { message: refusal }]
      : [200, { sha: this.merge(pull, merge_method).mergeCommit.oid, merged: true }];
  }

  /** Against GitHub's published schema, so that a query that GitHub would reject is rejected here. */
  private async query(source: string) {
    schema ??= buildClientSchema(JSON.parse(readFileSync(SCHEMA_FILE, 'utf8')));
    const { data, errors } = await graphql({ schema, source, rootValue: this.root() });
    return {
      data,
      errors: errors?.map(({ message, path }) => ({
        message,
        path,
        type: message.startsWith('Could not resolve') ? 'NOT_FOUND' : undefined,
      })),
    };
  }

  private root() {
    const present = (project) => (project === this.project && this.renamedTo) || project;
    const shownPull = (pull) => {
      let known: object | undefined;
      const standing = () => (known ??= this.standing(pull));
      return {
        ...pull,
        headRefOid: () => this.headOf(pull),
        headRepository: { nameWithOwner: present(pull.project) },
        commits: { nodes: [{ commit: { statusCheckRollup: pull.ci && { state: pull.ci } } }] },
        additions: () => standing().additions,
        deletions: () => standing().deletions,
        mergeable: () => (standing().conflicts ? 'CONFLICTING' : 'MERGEABLE'),
        mergeStateStatus: () => (standing().conflicts ? 'DIRTY' : pull.refusal ? 'BLOCKED' : 'CLEAN'),
        autoMergeRequest: pull.isScheduled ? { enabledAt: pull.updatedAt } : null,
        isMergeQueueEnabled: this.hasQueue,
        isInMergeQueue: pull.state === 'OPEN' && pull.isQueued === true,
      };
    };
    const shownIssue = (issue) => ({
      state: 'OPEN',
      ...issue,
      labels: { nodes: (issue.labels ?? []).map((name) => ({ name })) },
      assignees: { nodes: [] },
    });
    const numbered = (items, number, shown) =>
      items.filter((item) => item.number === number).map(shown)[0] ??
      new Error(`Could not resolve to a node with the number of ${number}.`);
    const runs = () =>
      this.checks.map(({ event = 'pull_request', ...check }) => ({
        __typename: 'CheckRun',
        status: 'COMPLETED',
        checkSuite: { workflowRun: { event, workflow: { name: 'CI' } } },
        ...check,
      }));
    const repository = {
      nameWithOwner: present(this.project),
      defaultBranchRef: { name: 'main' },
      mergeCommitAllowed: this.methods.includes('merge'),
      squashMergeAllowed: this.methods.includes('squash'),
      rebaseMergeAllowed: this.methods.includes('rebase'),
      pullRequests: ({ headRefName, baseRefName, states, ...paging }) =>
        page(
          this.pulls
            .filter(
              (pull) =>
                (headRefName ?? pull.headRefName) === pull.headRefName &&
                (baseRefName ?? pull.baseRefName) === pull.baseRefName &&
                (states ?? [pull.state]).includes(pull.state),
            )
            .map(shownPull),
          paging,
        ),
      pullRequest: ({ number }) => numbered(this.pulls, number, shownPull),
      issues: (paging) =>
        page(
          this.issues.map(shownIssue).filter(({ state }) => state === 'OPEN'),
          paging,
        ),
      issue: ({ number }) => numbered(this.issues, number, shownIssue),
      object: () => ({
        __typename: 'Commit',
        statusCheckRollup: this.checks.length > 0 ? { contexts: (paging) => page(runs(), paging) } : null,
      }),
    };
    const changing =
      (change) =>
      ({ input }) => {
        const pull = this.pulls.find(({ id }) => id === input.pullRequestId);
        return (input.expectedHeadOid ?? this.headOf(pull)) === this.headOf(pull)
          ? Object.assign(pull, change)
          : new Error('Head branch was modified.');
      };
    return {
      repository: ({ owner, name }) =>
        [this.project, this.renamedTo].includes(`${owner}/${name}`)
          ? repository
          : this.hosted.includes(`${owner}/${name}`)
            ? { nameWithOwner: `${owner}/${name}` }
            : new Error(`Could not resolve to a Repository with the name '${owner}/${name}'.`),
      convertPullRequestToDraft: changing({ isDraft: true }),
      markPullRequestReadyForReview: changing({ isDraft: false }),
      enablePullRequestAutoMerge: changing({ isScheduled: true }),
      enqueuePullRequest: changing({ isQueued: true }),
    };
  }
}
