import { findTheme } from '../config/themes.ts';
import type { Worktree } from '../git/worktrees.ts';
import { pageDiff } from '../launchers/diff-pager.ts';
import type { Workspace } from '../operations/repository/workspace.ts';
import { commandLineUi } from './command-line-ui.ts';
import { write } from './output.ts';
/** In the pager on a terminal, and otherwise byte for byte. */
export async function showPatch(
  { config: { settings } }: Workspace,
  worktree: Worktree,
  patch: Buffer,
): Promise<void> {
  const terminal = process.stdout.isTTY && patch.length > 0 ? commandLineUi().terminal : undefined;
  if (!terminal) return write(process.stdout, patch);
  const view = {
    cwd: worktree.path,
    syntaxTheme: findTheme(settings.theme, settings.custom_themes)?.syntaxTheme,
  };
  await terminal.lend((output) => pageDiff(settings, patch.toString(), view, output));
}
