import { builtInActions } from '../actions/table.ts';
import type { AdviceWording } from '../base/advice.ts';
import { keyLabel } from '../format/key-labels.ts';
import { getState } from '../store/store.ts';
export const KEY_ADVICE: AdviceWording = {
  undo: () => key('journal-undo'),
  'undo-another': () => `To undo another operation, ${how('journal-show')}.`,
  'redo-another': () => `To redo an earlier operation, ${how('journal-show')}.`,
  'show-journal': () => `To see what was done, ${how('journal-show')}.`,
  'undo-or-empty-trash': () => `To bring it back, ${how('journal-undo')}.`,
  restore: (name) => `${how('journal-trash')}, and pick ${name}`,
  'list-worktrees': () => 'The list shows the worktrees.',
  'show-stack': () => 'The list shows the tree.',
  'go-to': (name) => `Select ${name} in the list.`,
  'choose-remote': (name) => `Type ${name}, or set checkout.defaultRemote.`,
  init: (name) => `To set ${name} up again, ${how('worktree-init')}.`,
  unlock: (name) => `To unlock ${name}, ${how('worktree-lock')}.`,
  repair: () => `To mend it, ${how('worktree-repair')}.`,
  'repair-moved': () => `If you moved it, ${how('worktree-repair')}.`,
  'force-delete': () => `To move it to the trash anyway, ${how('worktree-delete')}.`,
  'ignore-hook': () => `Fix the terminate command, or ${how('worktree-delete')} and ignore its failure.`,
  'keep-worktree': () => 'Deal with that first.',
  prune: () => `Once it is, ${how('worktree-prune')} to remove it.`,
  trust: () => 'Try again, and choose Trust.',
  ship: () => `To open one, ${how('git-ship')}.`,
  'show-checks': () => `To see the checks, ${how('git-ci-checks')}.`,
  'start-sync': () => `To start one, ${how('stack-sync')}.`,
  'sync-first': (name) => `To settle the conflict in ${name}, ${how('stack-sync')}.`,
  'settle-sync': () => `Settle and stage it; ${key('status-operation')} then continues or aborts.`,
  'abort-sync': () => `To abort it, ${how('stack-sync')}.`,
  'sync-method': (name) => `set merge_method to ${name}`,
};

/** The action's key as the user has mapped it, or else its title. */
function key(actionId: string): string {
  return boundKey(actionId) ?? `"${title(actionId)}" in the palette`;
}

function how(actionId: string): string {
  return `${boundKey(actionId) ? 'press' : 'choose'} ${key(actionId)}`;
}

function boundKey(actionId: string): string | undefined {
  const [first] = getState().bindings.flatMap(({ id, keys }) => (id === actionId ? keys : []));
  return first && keyLabel(first);
}

function title(actionId: string): string {
  const action = builtInActions.find(({ id }) => id === actionId);
  if (!action) throw new Error(`No action has the id ${actionId}`);
  return action.title;
}
