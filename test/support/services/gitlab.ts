import { buildSchema, graphql } from 'graphql';
import { optionalProgram } from '../optional-programs.ts';
import type { World } from '../world.ts';
import { Hosting } from './hosting.ts';
import { page } from './service.ts';

// The part of GitLab's GraphQL reference that lwt needs.
const schema = buildSchema(`
  type Query { project(fullPath: ID!): Project }
  enum MergeRequestState { opened closed merged locked all }
  enum MergeRequestSort { CREATED_DESC }
  type Project {
    fullPath: ID!, mergeRequest(iid: String!): MergeRequest
    mergeRequests(sourceBranches: [String!], targetBranches: [String!], iids: [String!], state: MergeRequestState, sort: MergeRequestSort, first: Int, after: String): MergeRequests
  }
  type MergeRequests { nodes: [MergeRequest], pageInfo: PageInfo! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type MergeRequest {
    iid: String!, title: String!, description: String, webUrl: String, author: User, state: MergeRequestState!, draft: Boolean!, sourceBranch: String!,
    targetBranch: String!, diffHeadSha: String, sourceProject: Project, approvedBy: Users, headPipeline: Pipeline, updatedAt: String!, mergeCommitSha: String,
    detailedMergeStatus: String, conflicts: Boolean!, autoMergeEnabled: Boolean!, diffStatsSummary: DiffStatsSummary
  }
  type DiffStatsSummary { additions: Int!, deletions: Int! }
  type Users { nodes: [User] }
  type User { id: ID!, username: String! }
  type Pipeline { id: ID!, status: String!, path: String, project: Project }`);

const STATES = { OPEN: 'opened', MERGED: 'merged', CLOSED: 'closed' };
const JOB_STATES = { FAILURE: 'failed', ACTION_REQUIRED: 'manual', SUCCESS: 'success' };

/** A self-hosted GitLab behind the real `glab`, or its stand-in where that is missing. */
export class GitLab extends Hosting {
  override project = 'group/sub/shop';
  isLoggedOut = false;

  constructor(world: World) {
    super(world, 'code.example');
    Object.assign(world.env, { NO_PROMPT: '1', GLAB_CHECK_UPDATE: 'false' });
  }

  async start(usesRealGlab = optionalProgram('glab') !== undefined) {
    const address = await this.listen();
    if (usesRealGlab) this.world.install('glab');
    else this.world.standIn('glab');
    this.world.env.GITLAB_ADDRESS = address;
    this.world.write(
      this.world.path('home/.config/glab-cli/config.yml'),
      `telemetry: false\nhost: code.example\nhosts:\n  code.example: {token: dummy, api_protocol: http, api_host: "${new URL(address).host}"}\n`,
      0o600,
    );
    return '';
  }

  async answer({ method, url, body }) {
    if (this.isLoggedOut) return [401, { message: '401 Unauthorized' }];
    if (url.startsWith('/api/graphql'))
      return [200, await graphql({ schema, source: body.query, rootValue: this.root() })];
    const { pathname, searchParams } = new URL(url, 'http://localhost');
    const route = pathname
      .replace('/api/v4', '')
      .replace(`/projects/${encodeURIComponent(this.project)}`, 'PROJECT');
    const id = Number(/\/(\d+)/.exec(route)?.[1]);
    const [pull, issue] = [this.pull(id), this.issues.find(({ number }) => number === id)];
    const shownIssue = (each) => ({
      iid: each.number,
      title: each.title,
      description: each.body || null,
      web_url: each.url,
      state: STATES[each.state],
      labels: each.labels,
    });
    const paged = (items) => items.slice((searchParams.get('page') - 1) * 100).slice(0, 100);
    const titled = (title) => ({
      title: title.replace(/^Draft: /, ''),
      isDraft: title.startsWith('Draft: '),
    });
    const labelled = (labels = []) =>
      [...labels, ...(body.add_labels?.split(',') ?? [])].filter(
        (each) => !body.remove_labels?.split(',').includes(each),
      );
    switch (`${method} ${route.replace(/\/v?[\d.]+/, '/N')}`) {
      case 'GET /user':
        return [200, { id: 1 }];
      case 'GET /users':
        return [200, searchParams.get('username') === 'someone' ? [{ id: 2 }] : []];
      case 'GET PROJECT':
        return [200, { id: 3, squash_option: this.methods.includes('merge') ? 'default_off' : 'always' }];
      case 'POST PROJECT/merge_requests':
        return [
          201,
          {
            iid: this.addPull({
              ...titled(body.title),
              body: body.description,
              headRefName: body.source_branch,
              baseRefName: body.target_branch,
            }).number,
          },
        ];
      case 'GET PROJECT/merge_requests/N':
        return [200, { reviewers: [{ id: 1 }], head_pipeline: { id: 8, status: 'success' } }];
      case 'PUT PROJECT/merge_requests/N':
        Object.assign(pull, body.title && titled(body.title), {
          body: body.description ?? pull.body,
          baseRefName: body.target_branch ?? pull.baseRefName,
          labels: labelled(pull.labels),
          reviewers: body.reviewer_ids ?? pull.reviewers,
        });
        return [200, {}];
      case 'PUT PROJECT/merge_requests/N/merge':
        if (pull.refusal) return [401, { message: '401 Unauthorized' }];
        if (body.sha !== this.headOf(pull))
          return [409, { message: 'SHA does not match HEAD of source branch' }];
        if (body.auto_merge && this.pipeline() === 'running')
          return [200, Object.assign(pull, { isScheduled: true })];
        return [200, this.merge(pull, body.squash ? 'squash' : 'merge')];
      case 'GET PROJECT/pipelines/N/jobs':
        return [200, paged(this.jobs())];
      case 'GET PROJECT/issues':
        return [200, paged(this.issues.filter(({ state }) => state === 'OPEN').map(shownIssue))];
      case 'GET PROJECT/issues/N':
        return issue ? [200, shownIssue(issue)] : [404, { message: '404 Not found' }];
      case 'POST PROJECT/issues':
        return [201, shownIssue(this.addIssue({ title: body.title, body: body.description }))];
      case 'PUT PROJECT/issues/N':
        return [
          200,
          Object.assign(issue, {
            labels: labelled(issue.labels),
            state: body.state_event === 'close' ? 'CLOSED' : issue.state,
          }),
        ];
      case 'POST PROJECT/releases':
        return [201, { id: this.releases.push({ tag: body.tag_name, notes: body.description }) }];
      default:
        return [404, { message: '404 Not Found' }];
    }
  }

  private jobs() {
    return this.checks.map(({ name, conclusion, isOptional = false }, index) => ({
      id: index + 1,
      name,
      status: JOB_STATES[conclusion] ?? 'running',
      allow_failure: isOptional,
      web_url: 'https://code.example/job',
    }));
  }

  private pipeline() {
    return (
      ['running', 'failed', 'manual'].find((state) =>
        this.jobs().some((job) => job.status === state && !job.allow_failure),
      ) ?? 'success'
    );
  }

  private root() {
    const headPipeline =
      this.checks.length > 0
        ? {
            id: 'gid://gitlab/Ci::Pipeline/9',
            status: this.pipeline().toUpperCase(),
            path: '/pipelines/9',
            project: { fullPath: this.project },
          }
        : null;
    const shown = (pull) => ({
      iid: String(pull.number),
      title: `${pull.isDraft ? 'Draft: ' : ''}${pull.title}`,
      description: pull.body,
      webUrl: pull.url,
      state: STATES[pull.state],
      draft: pull.isDraft,
      sourceBranch: pull.headRefName,
      targetBranch: pull.baseRefName,
      diffHeadSha: () => this.headOf(pull),
      sourceProject: { fullPath: pull.project },
      headPipeline,
      updatedAt: pull.updatedAt,
      mergeCommitSha: pull.mergeCommit?.oid,
      autoMergeEnabled: pull.isScheduled === true,
      detailedMergeStatus: this.pipeline() === 'success' ? 'MERGEABLE' : 'CI_MUST_PASS',
      conflicts: () => this.standing(pull).conflicts,
      diffStatsSummary: () => this.standing(pull),
    });
    const mergeRequests = ({ sourceBranches, targetBranches, iids, state, ...paging }) =>
      page(
        this.pulls.map(shown).filter((each) =>
          [
            [sourceBranches, each.sourceBranch],
            [targetBranches, each.targetBranch],
            [iids, each.iid],
            [state && [state], each.state],
          ].every(([wanted, value]) => wanted?.includes(value) ?? true),
        ),
        paging,
      );
    const project = { mergeRequests, mergeRequest: ({ iid }) => this.pull(iid) && shown(this.pull(iid)) };
    return { project: ({ fullPath }) => (fullPath === this.project ? project : null) };
  }
}
