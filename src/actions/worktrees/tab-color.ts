import { debug } from '../../base/debug-log.ts';
import { worktreeColor } from '../../format/colors.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { numberWorktrees } from '../../operations/create/numbering.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { readMetadata } from '../../storage/metadata.ts';
import { hexToRgb, paletteColor } from '../../terminal/color-codes.ts';

/** Where no worktree has a colour, the tab is left as the user has it. */
export async function colorTabFor(
  { repository, config, worktrees }: Workspace,
  target: Worktree,
): Promise<void> {
  const isAutomatic = config.settings.worktree_colors;
  if (isAutomatic) await numberWorktrees(repository.commonDir, worktrees);
  const metadata = readMetadata(repository.commonDir);
  if (!isAutomatic && !Object.values(metadata).some(({ color }) => color)) return;
  const color = worktreeColor(metadata[target.id] ?? {}, isAutomatic);
  const { setTabColor } = await import('../../launchers/tab-color.ts');
  await setTabColor(
    color === undefined ? undefined : typeof color === 'number' ? paletteColor(color) : hexToRgb(color),
  ).catch(debug);
}
