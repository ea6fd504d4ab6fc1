import { age, count } from '../../format/words.ts';
import type { Stash } from '../../git/stashes.ts';
import { listStashes, stashesOf } from '../../git/stashes.ts';
import { isDirty } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { stashSource } from '../../operations/changes/diffs.ts';
import { applyStash, discardStash, pushStash } from '../../operations/history/stash.ts';
import { undoHint } from '../../store/action-keys.ts';
import type { PickerItem } from '../../store/dialog-specs.ts';
import { askText, pick } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import { viewDiff } from '../changes/open-diff.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { ask, runTask } from '../machinery/task.ts';
export const stashAction: Action = {
  id: 'stash-show',
  title: 'Stashes: make one, or show, apply or drop one',
  scope: 'global',
  keys: ['z'],
  whyDisabled: needsFolder,
  run: browse,
};

/** The worktree's own come first. */
async function browse(context: ActionContext): Promise<unknown> {
  const worktree = chosenWorktree(context.state);
  const all = await listStashes(currentWorkspace().repository);
  const own = stashesOf(all, worktree);
  const status = selectedWorktreeRow(context.state)?.status;
  const items: PickerItem<Stash | 'new'>[] = [
    ...(status && isDirty(status)
      ? [{ label: `Stash the changes of ${worktree.label}…`, value: 'new' as const }]
      : []),
    ...[...own, ...all.filter((stash) => !own.includes(stash))].map((value) => ({
      label: value.message,
      hint: age(value.time, Date.now() / 1000),
      value,
    })),
  ];
  if (items.length === 0) return say('info', 'There are no stashes, and no changes to stash');
  const chosen = await pick({ title: 'Stashes', items });
  return chosen && (chosen === 'new' ? push(context, worktree) : actOn(context, worktree, chosen));
}

async function push(context: ActionContext, worktree: Worktree): Promise<void> {
  const description = await askText({ title: 'Describe the stash (optional)' });
  if (description === undefined) return;
  await runTask(context, 'Stashing', (workspace, ui) => pushStash(workspace, worktree, description, ui));
  say('success', `Stashed the changes of ${worktree.label}. ${undoHint()}`);
}

async function actOn(context: ActionContext, worktree: Worktree, stash: Stash): Promise<void> {
  const way = await ask({
    title: stash.message,
    choices: [
      { label: 'Show its changes', key: 's', value: 'show' },
      { label: `Apply it to ${worktree.label}`, key: 'a', value: 'apply' },
      { label: '…and then drop it', key: 'p', value: 'pop' },
      { label: 'Drop it', key: 'd', value: 'drop' },
    ],
  });
  if (way === 'show') return viewDiff(context, stashSource(currentWorkspace(), stash));
  if (way === 'drop') {
    await runTask(context, 'Dropping the stash', (workspace) => discardStash(workspace, stash));
    return say('success', `Dropped the stash. ${undoHint()}`);
  }
  const changed = await runTask(context, 'Applying the stash', (workspace) =>
    applyStash(workspace, worktree, stash, { drops: way === 'pop' }),
  );
  const hasEffect = changed > 0 || way === 'pop';
  say(
    'success',
    `The stash changed ${count(changed, 'file')}${way === 'pop' ? ', and is dropped' : ''}.${hasEffect ? ` ${undoHint()}` : ''}`,
  );
}
