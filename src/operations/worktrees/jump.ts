import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { currentFolder, nearestExistingFolder, realPath } from '../../base/paths.ts';
import { warn } from '../../base/warnings.ts';
import { pointerTarget } from '../../git/pointers.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { innermostWorktree } from '../../git/worktrees.ts';
import { readVisits, recordVisits } from '../../storage/visits.ts';
import { entryAt } from '../../system/files.ts';
import { markAgentsRead } from '../agents/agent-status.ts';
import type { HookOptions } from '../commands/hooks.ts';
import { numberWorktrees } from '../create/numbering.ts';
import { noteLastSelected } from '../lazyworktree/history.ts';
import { requireMainWorktree } from '../repository/main-worktree.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import {
  findWorktree,
  matchExactly,
  matchPrefix,
  matchSubstring,
  namesOf,
  requireFolder,
} from './find-worktree.ts';

/** As `findWorktree`, and also a unique prefix, an index, a unique substring, `-` for the previous worktree and `^` for the main one. */
export async function findJumpTarget(
  opened: OpenedRepository,
  name: string | undefined,
): Promise<Worktree | undefined> {
  const { worktrees } = opened;
  if (name === undefined) return findWorktree(worktrees, name);
  if (name === '-') return previousWorktree(opened);
  if (name === '^') return requireMainWorktree(opened);
  const exact = matchExactly(worktrees, name);
  if (exact) return exact;
  const isPrefixOfOne =
    worktrees.filter((each) => namesOf(each).some((own) => own.startsWith(name))).length === 1;
  const numbers =
    /^\d+$/.test(name) && !isPrefixOfOne
      ? await numberWorktrees(opened.repository.commonDir, worktrees)
      : undefined;
  return (
    worktrees.find(({ id }) => numbers?.get(id)?.index === Number(name)) ??
    matchPrefix(worktrees, name) ??
    matchSubstring(worktrees, name)
  );
}

/** The folder to go to: with `keep_subfolder`, the one that the user is in now, as far as the target has it. */
export function jumpDestination({ config, worktrees }: Workspace, target: Worktree): string {
  const here = config.settings.keep_subfolder ? realPath(currentFolder()) : '/';
  const origin = innermostWorktree(worktrees, here);
  const folder = origin && nearestExistingFolder(join(target.path, relative(origin.path, here)));
  return folder && entryAt(folder)?.isDirectory() && realPath(folder) === folder ? folder : target.path;
}

export function hasSwitchHooks({ config }: Workspace): boolean {
  return [config.settings, config.repositoryFile?.commands].some(
    (each) => each?.post_switch_commands?.length,
  );
}

export async function runSwitchHooks(
  workspace: Workspace,
  target: Worktree,
  options: HookOptions,
  ui: Ui,
): Promise<void> {
  const { approveHooks, runHooksOrWarn } = await import('../commands/hooks.ts');
  const kind = 'post_switch_commands';
  await runHooksOrWarn(workspace, target, await approveHooks(workspace, kind, options, ui), ui, { kind });
}

/** Checks that the shell can go there, and remembers the move for `-` and the "switched" order. */
export async function recordJump(workspace: Workspace, target: Worktree): Promise<void> {
  const { repository, worktrees } = workspace;
  requireFolder(target);
  if (!target.isMain && !existsSync(pointerTarget(target.path) ?? ''))
    warn(
      `Git does not work in ${target.label}, as the repository was moved. Run lwt repair in the main worktree.`,
    );
  markAgentsRead(worktrees, target);
  noteLastSelected(workspace, target);
  const origin = worktrees.filter(({ isCurrent }) => isCurrent);
  await recordVisits(
    repository.commonDir,
    [target, ...origin].map(({ id }) => id),
  );
}

function previousWorktree({ repository, worktrees }: OpenedRepository): Worktree {
  for (const id of readVisits(repository.commonDir)) {
    const visited = worktrees.find((worktree) => worktree.id === id);
    if (visited && !visited.isCurrent && !visited.isMissing) return visited;
  }
  throw new LwtError('not_found', 'There is no previous worktree yet', {
    hint: 'Switch to one by name first.',
  });
}
