import { LwtError } from '../base/errors.ts';
import type { Forge, Mergeability, MergeWay, PullRequest } from './forge.ts';
import { MERGE_WAYS } from './forge.ts';
import type { GitLabProject } from './gitlab-project.ts';
import { statusOf } from './transport.ts';

interface StandingReply {
  detailedMergeStatus: string | null;
  conflicts: boolean;
  autoMergeEnabled: boolean;
  diffStatsSummary: { additions: number; deletions: number } | null;
}

const STATES: Record<string, Mergeability['state']> = {
  MERGEABLE: 'mergeable',
  NEED_REBASE: 'behind',
  CONFLICT: 'conflicting',
  CHECKING: 'unknown',
  UNCHECKED: 'unknown',
  PREPARING: 'unknown',
};
/** By the project's `squash_option`. Whether the rest is a merge commit or a fast-forward is its setting too. */
const METHODS: Record<string, MergeWay[]> = { always: ['squash'], never: ['merge', 'rebase'] };

export function gitlabMerging(lab: GitLabProject): Pick<Forge, 'mergeability' | 'merge' | 'mergeLater'> {
  const { api, rest } = lab;
  async function merge({ number, headCommit }: PullRequest, method: MergeWay, more = {}): Promise<void> {
    try {
      await api.text('PUT', `${rest}/merge_requests/${number}/merge`, {
        sha: headCommit,
        squash: method === 'squash',
        ...more,
      });
    } catch (error) {
      if (statusOf(error) !== 401) throw error;
      // That status also means "you may not merge". Asking who we are tells which, as it fails if the login has gone.
      await api.text('GET', 'user');
      throw new LwtError('refused', `${lab.project.host} does not let you merge !${number}`, {
        hint: 'Ask someone who may merge into its target.',
      });
    }
  }
  return {
    async mergeability({ number }) {
      const [reply, settings] = await Promise.all([
        lab.request<StandingReply>(
          number,
          'detailedMergeStatus conflicts autoMergeEnabled diffStatsSummary { additions deletions }',
        ),
        api.json<{ squash_option?: string; merge_trains_enabled?: boolean }>('GET', rest),
      ]);
      const state = reply.conflicts
        ? 'conflicting'
        : reply.autoMergeEnabled
          ? 'scheduled'
          : (STATES[reply.detailedMergeStatus ?? 'CHECKING'] ?? 'blocked');
      return {
        state,
        added: reply.diffStatsSummary?.additions ?? null,
        deleted: reply.diffStatsSummary?.deletions ?? null,
        methods: METHODS[settings.squash_option ?? ''] ?? [...MERGE_WAYS],
        hasQueue: settings.merge_trains_enabled ?? false,
      };
    },
    async merge(pull, method, { hasQueue, state }) {
      // A plain merge would jump the train.
      if (!hasQueue) await merge(pull, method);
      else if (state !== 'scheduled')
        await api.text('POST', `${rest}/merge_trains/merge_requests/${pull.number}`, {
          sha: pull.headCommit,
          squash: method === 'squash',
        });
    },
    // Under both names, as it was renamed in 17.11.
    mergeLater: (pull, method) =>
      merge(pull, method, { auto_merge: true, merge_when_pipeline_succeeds: true }),
  };
}
