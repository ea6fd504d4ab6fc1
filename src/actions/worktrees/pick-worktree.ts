import { LwtError } from '../../base/errors.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { keyOf } from '../../store/action-keys.ts';
import { pick } from '../../store/dialogs.ts';
import { allWorktreeRows, selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';

export function pickOtherWorktree(state: AppState, title: string): Promise<Worktree | undefined> {
  const others = allWorktreeRows(state).filter(({ key }) => key !== selectedWorktree(state)?.id);
  if (others.length === 0)
    throw new LwtError('not_found', 'There is no other worktree', {
      hint: `Create one with ${keyOf('worktree-create')}.`,
    });
  const items = others.map(({ worktree }) => ({
    label: worktree.label,
    detail: worktree.branch ?? 'detached',
    whyDisabled: worktree.isMissing ? 'Its folder is missing' : undefined,
    value: worktree,
  }));
  return pick({ title, items });
}
