import type { World } from '../world.ts';
import { Hosting } from './hosting.ts';

const STRATEGIES = { merge: 'merge_commit', squash: 'squash', rebase: 'rebase_fast_forward' };
const CHECK_STATES = { SUCCESS: 'SUCCESSFUL', FAILURE: 'FAILED' };
const failure = (status: number, message: string) => [status, { type: 'error', error: { message } }];

/** Bitbucket Cloud after its OpenAPI description: short hashes, small pages, and merges that answer 202. */
export class Bitbucket extends Hosting {
  address = '';

  constructor(world: World) {
    super(world, 'bitbucket.org');
    world.env.BITBUCKET_TOKEN = 'bitbucket-secret';
  }

  /** Resolves with the config that leads to it. */
  async start() {
    this.address = await this.listen();
    return `bitbucket_api_url: ${this.address}/2.0\n`;
  }

  answer({ method, url, body, headers }) {
    if (headers.authorization !== 'Bearer bitbucket-secret')
      return failure(401, 'Token is invalid or expired');
    const address = new URL(url, this.address);
    const route = address.pathname.replace(`/2.0/repositories/${this.project}/`, '');
    const pull = this.pull(/^pullrequests\/(\d+)/.exec(route)?.[1]);
    const paged = (items) => {
      const number = Number(address.searchParams.get('page') ?? 1);
      address.searchParams.set('page', String(number + 1));
      return [
        200,
        {
          values: items.slice(number * 2 - 2, number * 2),
          next: items.length > number * 2 ? address.href : undefined,
        },
      ];
    };
    const fields = () => ({
      title: body.title,
      body: body.description ?? '',
      isDraft: body.draft,
      baseRefName: body.destination.branch.name,
      reviewers: body.reviewers ?? [],
    });
    switch (`${method} ${route.replace(/(?<=^(pullrequests|commit|refs\/branches)\/)[^/]+/, 'N')}`) {
      case 'GET pullrequests':
        return paged(
          this.pulls.map((each) => this.shown(each)).filter(matcher(address.searchParams.get('q'))),
        );
      case 'POST pullrequests':
        return [201, this.shown(this.addPull({ ...fields(), headRefName: body.source.branch.name }))];
      case 'GET pullrequests/N':
        return pull ? [200, this.shown(pull)] : failure(404, 'Not found');
      case 'PUT pullrequests/N':
        return [200, this.shown(Object.assign(pull, fields()))];
      case 'GET pullrequests/N/diffstat': {
        const { additions, deletions, conflicts } = this.standing(pull);
        return paged([
          {
            status: conflicts ? 'merge conflict' : 'modified',
            lines_added: additions,
            lines_removed: deletions,
          },
        ]);
      }
      case 'POST pullrequests/N/merge':
        if (pull.refusal) return failure(403, pull.refusal);
        pull.method = this.methods.find((each) => STRATEGIES[each] === body.merge_strategy);
        return pull.method
          ? [202, '', { location: `${address.href}/task-status/1` }]
          : failure(400, 'merge_strategy: Select a valid choice');
      case 'GET pullrequests/N/merge/task-status/1':
        return [200, { task_status: 'SUCCESS', merge_result: this.shown(this.merge(pull, pull.method)) }];
      case 'GET refs/branches/N':
        return [200, { merge_strategies: this.methods.map((each) => STRATEGIES[each]) }];
      case 'GET commit/N/statuses':
        return paged(
          this.checks.map(({ name, conclusion }) => ({
            key: name,
            state: CHECK_STATES[conclusion] ?? 'INPROGRESS',
            url: 'https://bitbucket.org/acme/shop/pipelines/results/4',
          })),
        );
      default:
        return failure(404, 'Resource not found');
    }
  }

  private shown(pull) {
    return {
      id: pull.number,
      title: pull.title,
      description: pull.body,
      state: pull.state,
      draft: pull.isDraft,
      updated_on: pull.updatedAt,
      links: { html: { href: pull.url } },
      source: {
        branch: { name: pull.headRefName },
        commit: { hash: this.headOf(pull).slice(0, 12) },
        repository: { full_name: pull.project },
      },
      destination: { branch: { name: pull.baseRefName } },
      merge_commit: pull.mergeCommit ? { hash: pull.mergeCommit.oid.slice(0, 12) } : null,
    };
  }
}

/** For a query of the form `(a=1 OR b="x") AND (…)`. */
function matcher(query: string) {
  const holds = (pull, term) => {
    const [, path, value] = /^([\w.]+)=(.+)$/.exec(term);
    return path.split('.').reduce((part, key) => part[key], pull) === JSON.parse(value);
  };
  return (pull) =>
    query.split(' AND ').every((group) =>
      group
        .slice(1, -1)
        .split(' OR ')
        .some((term) => holds(pull, term)),
    );
}
