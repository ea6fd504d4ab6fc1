import { exitCodes } from '../base/errors.ts';
import { worktreeIdentityJson } from '../format/worktree-json.ts';
import type { Created } from '../operations/create/create.ts';
import { suggestedInstall } from '../operations/create/set-up.ts';
import type { Workspace } from '../operations/repository/workspace.ts';
import type { CommandResult } from './command.ts';
import { printablePath, printFailure, printMessage } from './output.ts';

/** The path is printed even when setting up failed, as the worktree is there. */
export function creationResult(workspace: Workspace, { worktree, setUpFailure }: Created): CommandResult {
  const install = suggestedInstall(workspace, worktree);
  if (install)
    printMessage(
      `To install its dependencies, run ${install} there. Put that in init_commands to have it done every time.`,
    );
  if (setUpFailure) printFailure(setUpFailure, false);
  const error = setUpFailure && {
    code: setUpFailure.code,
    message: setUpFailure.message,
    hint: setUpFailure.hint,
  };
  return {
    json: { ...worktreeIdentityJson(worktree), error },
    text: printablePath(worktree.path),
    exitCode: setUpFailure && exitCodes[setUpFailure.code],
  };
}
