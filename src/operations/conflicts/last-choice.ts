import type { Worktree } from '../../git/worktrees.ts';
import { RESOLVE, readJournal, SETTLE } from '../../storage/journal.ts';
import type { JournalEntry } from '../../storage/journal-format.ts';
import type { Workspace } from '../repository/workspace.ts';
/** The newest choice in a conflict of this worktree that is still in force. */
export function lastChoiceIn({ repository }: Workspace, { id, head }: Worktree): JournalEntry | undefined {
  return readJournal(repository.commonDir).find(
    ({ kind, state, steps: [step] }) =>
      [SETTLE, RESOLVE].includes(kind) &&
      state === 'done' &&
      step?.type === 'files' &&
      step.worktreeId === id &&
      step.head === head,
  );
}
