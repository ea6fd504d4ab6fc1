import { LwtError } from '../../base/errors.ts';
import { describeCommands } from '../../config/approved.ts';
import { setTrust } from '../../storage/trust.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';
import { printWarning } from '../output.ts';

export const command: CommandSpec = {
  name: 'trust',
  summary: "Allow the commands in this repository's .wt, until the file changes",
  options: [{ flags: '--revoke', description: 'Take the trust away' }],
  examples: ['lwt trust', 'lwt trust --revoke'],
  async run(invocation) {
    const { repository, config } = await openWorkspace(invocation);
    const file = config.repositoryFile;
    if (invocation.has('revoke')) {
      await setTrust(repository.commonDir, undefined);
      return {
        json: { path: file?.path ?? null, trusted: false },
        text: 'This repository is no longer trusted.',
      };
    }
    if (!file)
      throw new LwtError('not_found', 'This repository has no .wt file', {
        hint: 'There is nothing to trust.',
      });
    await setTrust(repository.commonDir, file.digest);
    if (config.settings.trust_mode === 'never')
      printWarning('trust_mode is never, so its commands still will not run.');
    return {
      json: { path: file.path, trusted: true },
      text: [`Trusted ${file.path}`, ...describeCommands(file)].map(sanitize).join('\n'),
    };
  },
};
