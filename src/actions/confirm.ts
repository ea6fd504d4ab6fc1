import { LwtError } from '../base/errors.ts';
import { firstFew } from '../base/first-few.ts';
import type { Worktree } from '../git/worktrees.ts';
import { pick, showText } from '../store/dialogs.ts';
import { updateList } from '../store/lists.ts';
import { sayError } from '../store/messages.ts';
import { allWorktreeRows, selectedWorktree } from '../store/selectors/worktree-rows.ts';
import type { AppState } from '../store/store.ts';
import { span } from '../terminal/line.ts';
import { plainOutputLines } from '../terminal/sanitize.ts';
import { ask } from './task.ts';

const LAST_OUTPUT_LINES = 200;

/** Enter or `y` agrees. What it guards can be undone, or `isFinal` puts "No" first. */
export function confirm(
  title: string,
  lines: readonly string[],
  yes: string,
  isFinal = false,
): Promise<boolean> {
  const choices = [
    { label: yes, key: 'y', value: true },
    { label: 'No', key: 'n', value: false },
  ];
  return ask({ title, lines, choices: isFinal ? choices.toReversed() : choices });
}

/** Asks before text that looks like an unsettled conflict is staged or committed. */
export async function mayKeepMarkers(files: readonly string[], verb: string): Promise<boolean> {
  const lines = [
    `${firstFew(files, 8)} still ${files.length > 1 ? 'have' : 'has'} <<<<<<< or >>>>>>> lines.`,
  ];
  return files.length === 0 || confirm(`${verb} conflict markers?`, lines, `${verb} it as it is`, true);
}

/** For a failure whose output the user needs to read before going on. */
export function showFailure(title: string, error: LwtError): Promise<void> {
  sayError(error);
  const output = plainOutputLines(error.details ?? '')
    .slice(-LAST_OUTPUT_LINES)
    .map((line) => [span(line)]);
  return showText(title, [
    [span(error.message, { color: 'error' })],
    ...(error.details ? [[], ...output] : []),
  ]);
}

export function pickOtherWorktree(state: AppState, title: string): Promise<Worktree | undefined> {
  const others = allWorktreeRows(state).filter(({ key }) => key !== selectedWorktree(state)?.id);
  if (others.length === 0)
    throw new LwtError('not_found', 'There is no other worktree', { hint: 'Create one with c.' });
  const items = others.map(({ worktree }) => ({
    label: worktree.label,
    detail: worktree.branch ?? 'detached',
    whyDisabled: worktree.isMissing ? 'Its folder is missing' : undefined,
    value: worktree,
  }));
  return pick({ title, items });
}

export function selectWorktree(id: string): void {
  updateList('worktrees', { key: id, filter: '', editing: undefined });
}
