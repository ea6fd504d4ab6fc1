// A command line for the operations that only the interface offers. Each acts on the current worktree.

import { showWarningsWith } from '../../src/base/warnings.ts';
import { commandLineFront } from '../../src/cli/command-line-ui.ts';
import { printFailure, printWarning } from '../../src/cli/output.ts';
import { gitText } from '../../src/git/run.ts';
import { readStatus } from '../../src/git/status.ts';
import { copyChanges, discardChanges } from '../../src/operations/changes/changes.ts';
import { cherryPick, squash } from '../../src/operations/changes/commit.ts';
import { pull } from '../../src/operations/remote/pull.ts';
import { openRepository } from '../../src/operations/repository/open-repository.ts';
import { configure } from '../../src/operations/repository/workspace.ts';

async function main([name, argument]: string[]) {
  showWarningsWith(printWarning);
  const workspace = await configure(await openRepository(process.cwd()), { flags: {} });
  const at = (folder: string) => workspace.worktrees.find(({ path }) => path === folder);
  const [worktree, front] = [at(process.cwd()), commandLineFront()];
  const changed = async () =>
    (await readStatus(worktree.path)).files.filter(({ path }) => path === 'touched');
  const operations = {
    pull: () => pull(workspace, worktree, front),
    'cherry-pick': async () =>
      cherryPick(workspace, await gitText(worktree, ['rev-parse', argument]), worktree, front),
    squash: () => squash(workspace, worktree, argument, front),
    discard: async () => discardChanges(workspace, worktree, await changed(), 'a file', front),
    copy: async () => copyChanges(workspace, worktree, await changed(), at(argument)),
  };
  await operations[name]();
}

main(process.argv.slice(2)).catch((error) => {
  process.exitCode = printFailure(error, false);
});
