// A strict stand-in for `glab api`: it takes only flags that the real one has, and only the endpoints below.
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { buildSchema, graphqlSync } from 'graphql';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    hostname: { type: 'string' },
    method: { type: 'string', short: 'X', default: 'GET' },
    header: { type: 'string', short: 'H', multiple: true },
    input: { type: 'string' },
    'raw-field': { type: 'string', short: 'f' },
  },
});
const file = `${process.env.HOME}/gitlab.json`;
const state = JSON.parse(readFileSync(file, 'utf8'));
const body =
  values.input === '-' && values.header?.includes('Content-Type: application/json')
    ? JSON.parse(readFileSync(0, 'utf8'))
    : {};

const schema = buildSchema(`
  type Query { project(fullPath: ID!): Project }
  enum State { opened closed merged }
  enum Sort { CREATED_DESC }
  type Project { fullPath: ID, mergeRequests(sourceBranches: [String!], iids: [String!], state: State, sort: Sort, first: Int, after: String): Requests }
  type Requests { nodes: [Request], pageInfo: PageInfo }
  type PageInfo { hasNextPage: Boolean, endCursor: String }
  type Request {
    iid: String, title: String, description: String, webUrl: String, author: User, state: String, draft: Boolean, sourceBranch: String,
    targetBranch: String, diffHeadSha: String, sourceProject: Project, approvedBy: Users, headPipeline: Pipeline
  }
  type Users { nodes: [User] }
  type User { id: ID, username: String }
  type Pipeline { status: String }`);

function fail(message) {
  console.error(`glab: ${message}`);
  process.exit(1);
}

function mergeRequests({ sourceBranches, iids }) {
  const wanted = state.requests.filter(
    (each) =>
      (sourceBranches?.includes(each.source_branch) ?? true) && (iids?.includes(String(each.iid)) ?? true),
  );
  const nodes = wanted.map((each) => ({
    ...each,
    webUrl: `https://${values.hostname}/mr/${each.iid}`,
    draft: each.title.startsWith('Draft: '),
    sourceBranch: each.source_branch,
    targetBranch: each.target_branch,
    diffHeadSha: state.head,
    sourceProject: { fullPath: state.project },
    headPipeline: { status: state.pipeline.toUpperCase() },
  }));
  return { nodes, pageInfo: { hasNextPage: false } };
}

function answer(path) {
  if (path === 'graphql') {
    const rootValue = { project: ({ fullPath }) => (fullPath === state.project ? { mergeRequests } : null) };
    return graphqlSync({ schema, source: values['raw-field'].replace(/^query=/, ''), rootValue });
  }
  const request = state.requests.find(({ iid }) => path.includes(`merge_requests/${iid}`));
  const route = path
    .replace(`projects/${encodeURIComponent(state.project)}`, 'PROJECT')
    .replace(/(requests|issues)\/\d+/, '$1/N');
  switch (`${values.method} ${route}`) {
    case 'POST PROJECT/merge_requests':
      return state.requests[
        state.requests.push({ ...body, iid: state.requests.length + 1, state: 'opened' }) - 1
      ];
    case 'PUT PROJECT/merge_requests/N':
      return Object.assign(request, body);
    case 'GET PROJECT/merge_requests/N':
      return {
        reviewers: [{ id: 1 }],
        head_pipeline: { id: 9, project_id: 3, status: state.pipeline, web_url: 'https://ci' },
      };
    case 'PUT PROJECT/merge_requests/N/merge':
      return body.sha === state.head
        ? Object.assign(request, body, { state: 'merged' })
        : fail('SHA does not match (HTTP 409)');
    case 'GET projects/3/pipelines/9/jobs?per_page=100&page=1':
      return [{ id: 4, name: 'optional', status: 'failed', allow_failure: true, web_url: 'https://job' }];
    case 'GET PROJECT/issues/N':
      return { iid: 8, title: 'Slow Search', description: null, web_url: 'https://issue' };
    case 'GET users?username=someone':
      return [{ id: 2 }];
    default:
      return fail('404 Not Found (HTTP 404)');
  }
}

if (positionals.length !== 2 || positionals[0] !== 'api' || values.hostname !== state.host) fail('bad usage');
if (state.isLoggedOut) fail('401 Unauthorized (HTTP 401)');
console.log(JSON.stringify(answer(positionals[1])));
if (values.method !== 'GET') writeFileSync(file, JSON.stringify(state));
