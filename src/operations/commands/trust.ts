import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { abbreviateHome } from '../../base/paths.ts';
import { type Approved, describeCommands } from '../../config/approved.ts';
import { isRevoked, isTrusted, setTrust } from '../../storage/trust.ts';
import { isTrustedByLazyWorktree } from '../lazyworktree/its-files.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';

/** One operation has several kinds of hook, and one "no" stands for them all. */
const declined = new WeakSet<Ui>();

export function isRepositoryFileTrusted({ repository, config }: Workspace): boolean {
  const { repositoryFile, settings } = config;
  if (!repositoryFile || settings.trust_mode === 'never') return false;
  return (
    settings.trust_mode === 'always' ||
    isTrusted(repository.commonDir, repositoryFile.digest) ||
    (isTrustedByLazyWorktree(repositoryFile) && !isRevoked(repository.commonDir))
  );
}

/** The only way in which a command of the workspace's `.wt` gets approved. Undefined if it may not run. */
export async function approveFromRepository<Value>(
  workspace: Workspace,
  value: Value,
  ui: Ui,
  isPreapproved = false,
): Promise<Approved<Value> | undefined> {
  return (await mayRunRepositoryFile(workspace, ui, isPreapproved)) ? (value as Approved<Value>) : undefined;
}

/**
 * Whether the commands of the workspace's `.wt` may run, asking if need be. The answer is about the
 * copy in memory, which is also the one that runs, so an edit in between changes nothing.
 */
async function mayRunRepositoryFile(workspace: Workspace, ui: Ui, isPreapproved = false): Promise<boolean> {
  const { repositoryFile, settings } = workspace.config;
  if (!repositoryFile) return false;
  if (isRepositoryFileTrusted(workspace)) return true;
  if (declined.has(ui)) return false;
  const file = abbreviateHome(repositoryFile.path);
  if (settings.trust_mode === 'never' || !(isPreapproved || ui.terminal)) {
    const reason =
      settings.trust_mode === 'never' ? 'trust_mode is never.' : `it is not trusted. ${advice('trust')}`;
    declined.add(ui);
    ui.notice(`The commands in ${file} were skipped: ${reason}`);
    return false;
  }
  const answer = isPreapproved ? 'trust' : await askForTrust(ui, file, describeCommands(repositoryFile));
  if (answer === 'cancel') throw new LwtError('cancelled', 'Cancelled');
  if (answer === 'trust') await setTrust(workspace.repository.commonDir, repositoryFile.digest);
  else declined.add(ui);
  return answer === 'trust';
}

function askForTrust(ui: Ui, file: string, commands: string[]): Promise<'trust' | 'block' | 'cancel'> {
  return ui.ask({
    title: "Trust this repository's commands?",
    lines: [`${file} is new or has changed.`, '', ...commands],
    // The safe answer comes first, where a hasty Enter lands.
    choices: [
      { label: 'Block: go on without them', key: 'b', value: 'block' },
      { label: 'Trust: run them, until the file changes', key: 't', value: 'trust', word: 'trust' },
      { label: 'Cancel', key: 'c', value: 'cancel' },
    ],
  });
}
