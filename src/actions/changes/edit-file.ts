import { basename, join } from 'node:path';
import type { Worktree } from '../../git/worktrees.ts';
import { editFile } from '../../launchers/editor.ts';
import type { ActionContext } from '../machinery/action.ts';
import { runTask } from '../machinery/task.ts';
export function editInWorktree(
  context: ActionContext,
  { path: cwd }: Worktree,
  path: string,
  line?: number,
): Promise<unknown> {
  return runTask(context, `Editing ${basename(path)}`, async ({ config }, ui) =>
    ui.terminal?.lend((output) => editFile(config.settings.editor, join(cwd, path), { cwd, output, line })),
  );
}
