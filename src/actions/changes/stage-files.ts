import { filesWithMarkers } from '../../git/conflict-markers.ts';
import type { ChangedFile } from '../../git/status.ts';
import { readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { toggleStaged } from '../../operations/changes/changes.ts';
import { say } from '../../store/messages.ts';
import { noteIrreversible } from '../../store/repository.ts';
import type { ActionContext } from '../machinery/action.ts';
import { mayKeepMarkers } from './conflict-markers.ts';

export async function stageAll(context: ActionContext, worktree: Worktree): Promise<void> {
  const { files, conflicted } = await readStatus(worktree.path);
  if (conflicted > 0) return say('info', 'Settle the conflicts first');
  await stageFiles(context, worktree, files, 'everything');
}

export async function stageFiles(
  { live }: ActionContext,
  worktree: Worktree,
  files: readonly ChangedFile[],
  what: string,
): Promise<void> {
  const unstaged = files.filter((file) => file.unstaged !== '.').map(({ path }) => path);
  if (!(await mayKeepMarkers(await filesWithMarkers(worktree, unstaged), 'Stage'))) return;
  await toggleStaged(worktree, files);
  noteIrreversible(`${unstaged.length > 0 ? 'Staging' : 'Unstaging'} ${what}`);
  await live?.readStatusNow(worktree);
}
