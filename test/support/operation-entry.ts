// A command line for the operations that only the interface offers. Each acts on the current worktree.

import { wordAdviceWith } from '../../src/base/advice.ts';
import { showWarningsWith } from '../../src/base/warnings.ts';
import { commandLineUi } from '../../src/cli/command-line-ui.ts';
import { printFailure, printWarning } from '../../src/cli/output.ts';
import { COMMAND_ADVICE } from '../../src/format/command-advice.ts';
import { gitText } from '../../src/git/run.ts';
import { readStatus } from '../../src/git/status.ts';
import { copyChanges, discardChanges } from '../../src/operations/changes/changes.ts';
import { cherryPick, squash } from '../../src/operations/changes/commit.ts';
import { pull } from '../../src/operations/remote/pull.ts';
import { openRepository } from '../../src/operations/repository/open-repository.ts';
import { configure } from '../../src/operations/repository/workspace.ts';

async function main([name, argument]: string[]) {
  showWarningsWith(printWarning);
  wordAdviceWith(COMMAND_ADVICE);
  const workspace = await configure(await openRepository(process.cwd()), { flags: {} });
  const at = (folder: string) => workspace.worktrees.find(({ path }) => path === folder);
  const [worktree, ui] = [at(process.cwd()), commandLineUi()];
  const changed = async () =>
    (await readStatus(worktree.path)).files.filter(({ path }) => path === 'touched');
  const operations = {
    pull: () => pull(workspace, worktree, ui),
    'cherry-pick': async () =>
      cherryPick(workspace, await gitText(worktree, ['rev-parse', argument]), worktree, ui),
    squash: () => squash(workspace, worktree, argument, ui),
    discard: async () => discardChanges(workspace, worktree, await changed(), 'a file', ui),
    copy: async () => copyChanges(workspace, worktree, await changed(), at(argument)),
  };
  await operations[name]();
}

main(process.argv.slice(2)).catch((error) => {
  process.exitCode = printFailure(error, false);
});
