import { branchOf } from '../../git/worktrees.ts';
import { clipboardSequence, copyWithSystemTool } from '../../launchers/clipboard.ts';
import { say } from '../../store/messages.ts';
import { selectedCommit } from '../../store/selectors/log-rows.ts';
import { selectedStatusRow } from '../../store/selectors/status-rows.ts';
import { selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import type { Action, Tui } from '../machinery/action.ts';

export const copyActions: Action[] = [
  copyAction('nav-copy-path', 'Copy the path, file name or commit id', ['y'], (state) => {
    if (state.focus === 'log') return selectedCommit(state)?.id;
    return (
      (state.focus === 'status' ? selectedStatusRow(state)?.path : undefined) ?? selectedWorktree(state)?.path
    );
  }),
  copyAction('nav-copy-branch', "Copy the branch's name", ['Y'], (state) => {
    const worktree = selectedWorktree(state);
    return worktree && branchOf(worktree);
  }),
];

export function copyAction(
  id: string,
  title: string,
  keys: string[],
  textOf: (state: AppState) => string | null | undefined,
): Action {
  return {
    id,
    title,
    scope: 'global',
    keys,
    whyDisabled: (state) => (textOf(state) ? undefined : 'There is none to copy'),
    run: (context) => copyText(context, textOf(context.state) ?? ''),
  };
}

export async function copyText({ terminal }: Tui, text: string, what = text): Promise<void> {
  terminal.send(clipboardSequence(text));
  await copyWithSystemTool(text);
  say('info', `Copied ${what}`);
}
