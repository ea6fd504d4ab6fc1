import { count } from '../format/words.ts';
import type { PushTarget } from '../git/remotes.ts';
import type { Worktree } from '../git/worktrees.ts';
import { fetchAll, pull, push, whereToPush } from '../operations/remote.ts';
import { say } from '../store/messages.ts';
import { currentWorkspace } from '../store/repository.ts';
import type { Action } from './action.ts';
import { confirm } from './confirm.ts';
import { chosenWorktree, needsBranch } from './requirements.ts';
import { runInBackground } from './task.ts';

export const remoteActions: Action[] = [
  {
    id: 'git-fetch',
    title: 'Fetch all remotes',
    scope: 'global',
    keys: ['R'],
    run: (context) =>
      runInBackground(context, 'Fetching', async (workspace, front) => {
        await fetchAll(workspace, front);
        say('success', 'Fetched all remotes');
      }),
  },
  {
    id: 'git-push',
    title: 'Push',
    scope: 'global',
    keys: ['P'],
    whyDisabled: needsBranch,
    async run(context) {
      const worktree = chosenWorktree(context.state);
      const target = await agreedTarget(worktree);
      if (!target) return;
      runInBackground(context, `Pushing ${worktree.branch}`, async (workspace, front) => {
        await push(workspace, worktree, target, front);
        say('success', `Pushed ${worktree.branch} to ${target.remote}`);
      });
    },
  },
  {
    id: 'git-sync',
    title: 'Pull, then push',
    scope: 'global',
    keys: ['S'],
    whyDisabled: needsBranch,
    async run(context) {
      const worktree = chosenWorktree(context.state);
      const target = await agreedTarget(worktree);
      if (!target) return;
      runInBackground(context, `Syncing ${worktree.branch}`, async (workspace, front) => {
        const pulled = target.hasUpstream ? await pull(workspace, worktree, front) : 0;
        await push(workspace, worktree, target, front);
        say(
          'success',
          `Pulled ${count(pulled, 'commit')}, and pushed ${worktree.branch} to ${target.remote}`,
        );
      });
    },
  },
];

async function agreedTarget(worktree: Worktree): Promise<PushTarget | undefined> {
  const target = await whereToPush(currentWorkspace(), worktree);
  const offer = `Push to ${target.remote}/${target.branch} and track it`;
  return target.hasUpstream || (await confirm(`${worktree.branch} has no upstream of its own`, [], offer))
    ? target
    : undefined;
}
