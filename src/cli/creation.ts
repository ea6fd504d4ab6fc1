import { exitCodes } from '../base/errors.ts';
import { worktreeIdentityJson } from '../format/worktree-json.ts';
import type { Created } from '../operations/create/create.ts';
import { offerEnvFiles } from '../operations/create/offer-env-files.ts';
import { suggestedInstall } from '../operations/create/set-up.ts';
import type { Workspace } from '../operations/repository/workspace.ts';
import type { Ui } from '../operations/ui.ts';
import { readJobs } from '../storage/jobs.ts';
import { readMetadata } from '../storage/metadata.ts';
import type { CommandResult, Invocation } from './command.ts';
import { forOffers } from './command-line-ui.ts';
import { printablePath, printFailure, printMessage } from './output.ts';

/** The path is printed even when setting up failed, as the worktree is there. */
export async function creationResult(
  invocation: Invocation,
  workspace: Workspace,
  { worktree, setUpFailure }: Created,
  ui: Ui,
): Promise<CommandResult> {
  await offerEnvFiles(workspace, worktree, forOffers(ui, invocation));
  const { description = null, tags = [] } = readMetadata(workspace.repository.commonDir)[worktree.id] ?? {};
  const install = suggestedInstall(workspace, worktree);
  if (install)
    printMessage(
      `To install its dependencies, run ${install} there. Set auto_install to have it done every time.`,
    );
  if (setUpFailure) printFailure(setUpFailure, false);
  const error = setUpFailure && {
    code: setUpFailure.code,
    message: setUpFailure.message,
    hint: setUpFailure.hint,
  };
  return {
    json: { ...worktreeIdentityJson(worktree), description, tags, jobs: readJobs(worktree.adminDir), error },
    text: printablePath(worktree.path),
    exitCode: setUpFailure && exitCodes[setUpFailure.code],
  };
}
