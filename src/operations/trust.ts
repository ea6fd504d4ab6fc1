import { LwtError } from '../base/errors.ts';
import { abbreviateHome } from '../base/paths.ts';
import { describeCommands } from '../config/approved.ts';
import { isTrusted, setTrust } from '../storage/trust.ts';
import type { Front } from './front.ts';
import type { Workspace } from './workspace.ts';

export function isRepositoryFileTrusted({ repository, config }: Workspace): boolean {
  const { repositoryFile, settings } = config;
  if (!repositoryFile || settings.trust_mode === 'never') return false;
  return settings.trust_mode === 'always' || isTrusted(repository.commonDir, repositoryFile.digest);
}

/**
 * Whether the commands of the workspace's `.wt` may run, asking if need be. The answer is about the
 * copy in memory, which is also the one that runs, so an edit in between changes nothing.
 */
export async function mayRunRepositoryFile(
  workspace: Workspace,
  front: Front,
  isPreapproved = false,
): Promise<boolean> {
  const { repositoryFile, settings } = workspace.config;
  if (!repositoryFile) return false;
  if (isRepositoryFileTrusted(workspace)) return true;
  const file = abbreviateHome(repositoryFile.path);
  if (settings.trust_mode === 'never' || !(isPreapproved || front.terminal)) {
    const reason =
      settings.trust_mode === 'never'
        ? 'trust_mode is never'
        : 'it is not trusted. Read it, then run lwt trust or pass --trust';
    front.notice(`The commands in ${file} were skipped: ${reason}.`);
    return false;
  }
  const answer = isPreapproved ? 'trust' : await askForTrust(front, file, describeCommands(repositoryFile));
  if (answer === 'cancel') throw new LwtError('cancelled', 'Cancelled');
  if (answer === 'trust') await setTrust(workspace.repository.commonDir, repositoryFile.digest);
  return answer === 'trust';
}

function askForTrust(front: Front, file: string, commands: string[]): Promise<'trust' | 'block' | 'cancel'> {
  return front.ask({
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
