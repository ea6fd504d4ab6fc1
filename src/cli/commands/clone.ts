import { basename } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { cloneRepository } from '../../operations/repository/clone.ts';
import type { CommandSpec } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { printablePath } from '../output.ts';

export const command: CommandSpec = {
  name: 'clone',
  summary: 'Clone into a bare layout with a first worktree, and print its path',
  arguments: [
    { syntax: '<url>', description: 'What to clone' },
    { syntax: '[dir]', description: "Where; the repository's name when left out", complete: 'folder' },
  ],
  examples: ['lwt clone git@github.com:example/shop.git'],
  async run({ args: [url = '', folder], has }) {
    if (has('offline'))
      throw new LwtError('usage', 'clone cannot work with --offline', { hint: 'Leave that flag out.' });
    const { root, path, branch } = await cloneRepository(url, folder, commandLineUi());
    return { json: { name: basename(path), path, branch, root }, text: printablePath(path) };
  },
};
