import pMap from 'p-map';
import { LwtError } from '../base/errors.ts';
import { pollFor } from '../base/pause.ts';
import { warn } from '../base/warnings.ts';
import type { Settings } from '../config/schema.ts';
import { Api, orUndefinedIfAbsent } from './api.ts';
import type { BitbucketPull, BitbucketStatus } from './bitbucket-replies.ts';
import { fromBitbucketPull, fromBitbucketStatus } from './bitbucket-replies.ts';
import type { Check, Forge, ForgeProject, MergeWay, PullRequest } from './forge.ts';
import { encodePath, inChunks, isOpen, isSameCommit, MERGE_WAYS, overallState } from './forge.ts';
import { httpTransport } from './http-transport.ts';

const BRANCHES_PER_CALL = 20;
const MOST_PAGES = 10;
const TASK_PATIENCE_MS = 300_000;
const EVERY_STATE = ['OPEN', 'MERGED', 'DECLINED', 'SUPERSEDED'];
const STRATEGIES: Record<MergeWay, string> = {
  merge: 'merge_commit',
  squash: 'squash',
  rebase: 'rebase_fast_forward',
};
const quote = JSON.stringify;

export function bitbucket(project: ForgeProject, signal: AbortSignal | undefined, settings: Settings): Forge {
  const login = {
    email: settings.bitbucket_email,
    variables: ['BITBUCKET_TOKEN'],
    setting: 'bitbucket_token_command',
  } as const;
  const api = new Api(httpTransport(settings.bitbucket_api_url, login, settings, signal), signal);
  const rest = `repositories/${encodePath(project.path)}`;
  const read = (number: number): Promise<BitbucketPull> => api.json('GET', `${rest}/pullrequests/${number}`);
  const toPull = (reply: BitbucketPull): PullRequest =>
    fromBitbucketPull({ ...reply, id: api.require(reply.id) });

  async function pages<Item>(path: string, mostPages = MOST_PAGES): Promise<Item[]> {
    const items: Item[] = [];
    for (let next: string | undefined = path, count = 0; next && count < mostPages; count++) {
      const page: { values?: Item[]; next?: string } = await api.json('GET', next);
      items.push(...api.require(page.values));
      next = page.next;
    }
    return items;
  }

  // A `q` overrides `state`, so the states are part of it.
  async function search(states: string[], ...anyOf: string[]): Promise<PullRequest[]> {
    const q = [states.map((state) => `state=${quote(state)}`), anyOf]
      .filter((terms) => terms.length > 0)
      .map((terms) => `(${terms.join(' OR ')})`)
      .join(' AND ');
    const query = new URLSearchParams([
      ...states.map((state): [string, string] => ['state', state]),
      ['q', q],
      ['sort', '-id'],
      ['pagelen', '50'],
      ['fields', '+values.participants'],
    ]);
    return (await pages<BitbucketPull>(`${rest}/pullrequests?${query}`)).map(toPull);
  }

  async function checks({ headCommit, headProject }: PullRequest): Promise<Check[]> {
    const statuses = await pages<BitbucketStatus>(
      `repositories/${encodePath(headProject ?? project.path)}/commit/${headCommit}/statuses?pagelen=100`,
      50,
    );
    return statuses.map((status) => fromBitbucketStatus(status, project.webUrl));
  }

  const withChecks = async (pull: PullRequest): Promise<PullRequest> =>
    isOpen(pull) ? { ...pull, ci: await checks(pull).then(overallState, () => 'unknown' as const) } : pull;

  return {
    project,
    sigil: '#',
    templatePaths: ['.bitbucket/pull_request_template.md'],
    branchUrl: (branch) => `${project.webUrl}/branch/${encodePath(branch)}`,

    async pullRequestsFor(branches, numbers) {
      const terms = [
        ...branches.map((branch) => `source.branch.name=${quote(branch)}`),
        ...numbers.map((number) => `id=${number}`),
      ];
      const found = await pMap(inChunks(terms, BRANCHES_PER_CALL), (chunk) => search(EVERY_STATE, ...chunk), {
        concurrency: 2,
      });
      return pMap(found.flat(), withChecks, { concurrency: 4 });
    },

    openPullRequests: (base) => search(['OPEN'], ...(base ? [`destination.branch.name=${quote(base)}`] : [])),
    pullRequest: async (number) => withChecks(toPull(await read(number))),
    checks,

    async jobLog(number) {
      const steps = await pages<{ uuid: string; name?: string }>(`${rest}/pipelines/${number}/steps`);
      const logs = await pMap(
        steps,
        async ({ uuid, name = '' }) =>
          `== ${name}\n${(await orUndefinedIfAbsent(api.text('GET', `${rest}/pipelines/${number}/steps/${encodeURIComponent(uuid)}/log`))) ?? ''}`,
        { concurrency: 4 },
      );
      return logs.join('\n');
    },

    async rerunJob(number) {
      const { target } = await api.json<{ target?: object }>('GET', `${rest}/pipelines/${number}`);
      await api.text('POST', `${rest}/pipelines`, { target: api.require(target) });
    },

    async createPullRequest({ title, body, headBranch, headProject, baseBranch, isDraft }) {
      const fields = {
        title,
        description: body,
        draft: isDraft,
        source: { branch: { name: headBranch }, repository: { full_name: headProject } },
        destination: { branch: { name: baseBranch } },
      };
      return toPull(await api.json('POST', `${rest}/pullrequests`, fields)).number;
    },

    async changePullRequest({ number }, { title, body, baseBranch, isDraft, reviewers = [], labels = [] }) {
      if (labels.length > 0) warn('Bitbucket has no labels, so none were added.');
      if (reviewers.length === 0 && [title, body, baseBranch, isDraft].every((value) => value === undefined))
        return;
      // What a change leaves out may be cleared, so the present values are sent again.
      const now = await read(number);
      const added = reviewers.map((id) => (id.startsWith('{') ? { uuid: id } : { account_id: id }));
      await api.text('PUT', `${rest}/pullrequests/${number}`, {
        title: title ?? now.title,
        description: body ?? now.description,
        draft: isDraft ?? now.draft,
        destination: { branch: { name: baseBranch ?? now.destination?.branch?.name } },
        reviewers: [...(now.reviewers ?? []).map(({ uuid }) => ({ uuid })), ...added],
      });
    },

    async mergeability({ number, baseBranch }) {
      type Change = { status: string; lines_added?: number; lines_removed?: number };
      const [changes, { merge_strategies: allowed }] = await Promise.all([
        pages<Change>(`${rest}/pullrequests/${number}/diffstat`),
        api.json<{ merge_strategies?: string[] }>('GET', `${rest}/refs/branches/${encodePath(baseBranch)}`),
      ]);
      const sum = (field: 'lines_added' | 'lines_removed'): number =>
        changes.reduce((total, change) => total + (change[field] ?? 0), 0);
      const hasConflict = changes.some(
        ({ status }) => !['added', 'removed', 'modified', 'renamed'].includes(status),
      );
      return {
        state: hasConflict ? 'conflicting' : 'mergeable',
        added: sum('lines_added'),
        deleted: sum('lines_removed'),
        hasQueue: false,
        methods: MERGE_WAYS.filter((way) => allowed?.includes(STRATEGIES[way]) ?? true),
      };
    },

    // Bitbucket takes no expected commit, so looking just before is the nearest thing.
    async merge({ number, headCommit }, method) {
      if (!isSameCommit(toPull(await read(number)).headCommit, headCommit))
        throw new LwtError('refused', `#${number} has just been given another commit`, {
          hint: 'Pull, and look at it first.',
        });
      const { status, headers } = await api.send({
        method: 'POST',
        path: `${rest}/pullrequests/${number}/merge`,
        body: { type: 'pullrequest', merge_strategy: STRATEGIES[method], close_source_branch: false },
      });
      const isDone = async (): Promise<true | undefined> =>
        (await api.json<{ task_status?: string }>('GET', api.require(headers.location))).task_status !==
          'PENDING' || undefined;
      if (status === 202) await pollFor(isDone, signal, TASK_PATIENCE_MS);
    },
  };
}
