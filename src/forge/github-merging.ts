import { explainError, LwtError } from '../base/errors.ts';
import { pollFor } from '../base/pause.ts';
import type { Forge, Mergeability, MergeWay, PullRequest } from './forge.ts';
import { MERGE_WAYS } from './forge.ts';
import type { GitHubRepository } from './github-repository.ts';
import { statusOf } from './transport.ts';

interface StandingReply extends Partial<Record<`${MergeWay}Allowed`, boolean>> {
  found: {
    mergeable: string;
    mergeStateStatus: string;
    additions: number;
    deletions: number;
    autoMergeRequest: object | null;
    isMergeQueueEnabled?: boolean;
    isInMergeQueue?: boolean;
  } | null;
}

interface MergeTask {
  status?: string;
  details?: { uuid?: string; message?: string };
}

const STATES: Record<string, Mergeability['state']> = {
  CLEAN: 'mergeable',
  HAS_HOOKS: 'mergeable',
  UNSTABLE: 'mergeable',
  BEHIND: 'behind',
  BLOCKED: 'blocked',
  DRAFT: 'blocked',
  DIRTY: 'conflicting',
};
const TASK_HEADERS = { 'X-GitHub-Api-Version': '2026-03-10' };
const TASK_PATIENCE_MS = 300_000;

export function githubMerging(
  repository: GitHubRepository,
): Pick<Forge, 'mergeability' | 'merge' | 'mergeLater'> {
  const { api } = repository;
  const guard = ({ headCommit }: PullRequest): string => `expectedHeadOid: ${JSON.stringify(headCommit)}`;

  /** GitHub's own stacks merge only this way, and take every pull request below along. */
  async function mergeAsTask(
    pull: PullRequest,
    method: MergeWay | undefined,
    refusal: unknown,
  ): Promise<void> {
    const { defaultBranchRef } = await repository.query<{ defaultBranchRef: { name: string } | null }>(
      'defaultBranchRef { name }',
    );
    if (defaultBranchRef?.name !== pull.baseBranch) throw refusal;
    const path = `${repository.rest}/pulls/${pull.number}/merge-async`;
    const started = await api
      .send({
        method: 'PUT',
        path,
        headers: TASK_HEADERS,
        body: { sha: pull.headCommit, merge_method: method },
      })
      .catch((error: unknown) => Promise.reject([403, 404].includes(statusOf(error) ?? 0) ? refusal : error));
    let task = api.parse<MergeTask>(started.body);
    const progress = `${path}/${encodeURIComponent(task.details?.uuid ?? '')}`;
    await pollFor(
      async () => {
        if (task.status === 'pending')
          task = api.parse((await api.send({ method: 'GET', path: progress, headers: TASK_HEADERS })).body);
        return task.status === 'pending' ? undefined : task;
      },
      api.signal,
      TASK_PATIENCE_MS,
    );
    if (task.status === 'failed')
      throw new LwtError(
        'refused',
        `${repository.project.host}: ${task.details?.message ?? 'the merge failed'}`,
      );
  }

  return {
    async mergeability({ number }) {
      const ask = (more: string): Promise<StandingReply> =>
        repository.query(`mergeAllowed: mergeCommitAllowed squashAllowed: squashMergeAllowed rebaseAllowed: rebaseMergeAllowed
        found: pullRequest(number: ${number}) { mergeable mergeStateStatus additions deletions autoMergeRequest { enabledAt } ${more} }`);
      // An older GitHub Enterprise has no merge queues, and rejects their fields.
      const reply = await ask('isMergeQueueEnabled isInMergeQueue').catch((error: unknown) =>
        statusOf(error) === 200 ? ask('') : Promise.reject(error),
      );
      const found = api.require(reply.found);
      const state =
        found.mergeable === 'CONFLICTING'
          ? 'conflicting'
          : found.isInMergeQueue || found.autoMergeRequest
            ? 'scheduled'
            : (STATES[found.mergeStateStatus] ?? 'unknown');
      return {
        state,
        added: found.additions,
        deleted: found.deletions,
        hasQueue: found.isMergeQueueEnabled ?? false,
        methods: MERGE_WAYS.filter((way) => reply[`${way}Allowed`]),
      };
    },

    async merge(pull, method, { hasQueue, state }) {
      if (hasQueue && state === 'scheduled') return;
      try {
        if (hasQueue) await repository.mutatePull(pull.number, 'enqueuePullRequest', guard(pull));
        else
          await api.text('PUT', `${repository.rest}/pulls/${pull.number}/merge`, {
            sha: pull.headCommit,
            merge_method: method,
          });
      } catch (error) {
        const mayBeStacked =
          explainError(error).code === 'refused' && statusOf(error) === (hasQueue ? 200 : 403);
        if (!mayBeStacked) throw error;
        await mergeAsTask(pull, hasQueue ? undefined : method, error);
      }
    },

    mergeLater: (pull, method) =>
      repository.mutatePull(
        pull.number,
        'enablePullRequestAutoMerge',
        `${guard(pull)}, mergeMethod: ${method.toUpperCase()}`,
      ),
  };
}
