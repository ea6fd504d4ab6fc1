import { count, shortId } from '../../format/words.ts';
import type { Commit } from '../../git/log.ts';
import type { PushTarget } from '../../git/remotes.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { pull } from '../../operations/remote/pull.ts';
import {
  compareWithRemote,
  fetchAll,
  push,
  type RemoteCopy,
  whereToPush,
} from '../../operations/remote/remote.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { chosenWorktree, needsBranch } from '../machinery/requirements.ts';
import { ask, runInBackground } from '../machinery/task.ts';

const MOST_LISTED = 8;

export const remoteActions: Action[] = [
  {
    id: 'git-fetch',
    title: 'Fetch all remotes',
    scope: 'global',
    keys: ['R'],
    run: (context) =>
      runInBackground(context, 'Fetching', async (workspace, ui) => {
        await fetchAll(workspace, ui);
        say('success', 'Fetched all remotes');
      }),
  },
  {
    id: 'git-push',
    title: 'Push',
    scope: 'global',
    keys: ['P'],
    whyDisabled: needsBranch,
    run: (context) => pushFlow(context, false),
  },
  {
    id: 'git-sync',
    title: 'Pull, then push',
    scope: 'global',
    keys: ['S'],
    whyDisabled: needsBranch,
    run: (context) => pushFlow(context, true),
  },
];

/** Every question comes before the work goes to the background, from what the last fetch showed. */
async function pushFlow(context: ActionContext, wantsPull: boolean): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const target = await agreedTarget(worktree);
  if (!target) return;
  const copy = await compareWithRemote(worktree, target);
  const way = copy ? await chooseWay(worktree, target, copy, wantsPull) : 'usual';
  if (way === 'no') return;
  const pulls = wantsPull && way === 'usual';
  runInBackground(
    context,
    `${pulls ? 'Pulling and pushing' : 'Pushing'} ${worktree.branch}`,
    async (workspace, ui) => {
      const pulled = pulls && target.hasUpstream ? await pull(workspace, worktree, ui) : 0;
      await push(workspace, worktree, target, ui, way === 'force' ? copy : undefined);
      const start = pulls ? `Pulled ${count(pulled, 'commit')}, and pushed` : 'Pushed';
      say('success', `${start} ${worktree.branch} to ${target.remote}`);
    },
  );
}

async function chooseWay(
  { branch }: Worktree,
  target: PushTarget,
  { replaced, withdrawn, isBehind }: RemoteCopy,
  wantsPull: boolean,
): Promise<'usual' | 'force' | 'no'> {
  const name = `${target.remote}/${target.branch}`;
  const listed = (commits: Commit[]): string[] => [
    ...commits
      .slice(0, MOST_LISTED)
      .map(({ id, subject, author }) => `  ${shortId(id)} ${subject} (${author})`),
    ...(commits.length > MOST_LISTED ? [`  and ${commits.length - MOST_LISTED} more`] : []),
  ];
  const no = { label: 'No', key: 'n', value: 'no' } as const;
  if (replaced.length > 0)
    return ask({
      title: `Replace ${name}?`,
      lines: [
        `It has ${count(replaced.length, 'commit')} that ${branch} once had, and has rewritten or dropped:`,
        ...listed(replaced),
        ...(withdrawn.length > 0
          ? ['It would get back what somebody removed with a forced push:', ...listed(withdrawn)]
          : []),
      ],
      choices: [
        no,
        { label: 'Push with a lease: it fails if anyone has pushed since', key: 'y', value: 'force' },
        ...(wantsPull && isBehind
          ? [{ label: 'Take them back instead', key: 'p', value: 'usual' } as const]
          : []),
      ],
    });
  // A pull that rebases drops them.
  if (withdrawn.length === 0 || wantsPull) return 'usual';
  return ask({
    title: `Push removed commits back to ${name}?`,
    lines: ['Somebody took these out with a forced push:', ...listed(withdrawn)],
    choices: [no, { label: 'Push them back', key: 'y', value: 'force' }],
  });
}

async function agreedTarget(worktree: Worktree): Promise<PushTarget | undefined> {
  const target = await whereToPush(currentWorkspace(), worktree);
  const offer = `Push to ${target.remote}/${target.branch} and track it`;
  return target.hasUpstream || (await confirm(`${worktree.branch} has no upstream of its own`, [], offer))
    ? target
    : undefined;
}
