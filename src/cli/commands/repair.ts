import { absolutePath } from '../../base/paths.ts';
import { repairWorktrees } from '../../operations/worktrees/repair.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'repair',
  summary: 'Mend the links between the repository and its worktrees after moving folders by hand',
  arguments: [{ syntax: '[path...]', description: 'Where moved worktrees are now', complete: 'folder' }],
  examples: ['lwt repair', 'lwt repair ~/code/login'],
  async run(invocation) {
    const repaired = await repairWorktrees(
      await openWorkspace(invocation, 'change'),
      invocation.args.map(absolutePath),
    );
    return {
      json: { repaired },
      text: repaired.map((line) => `Repaired: ${sanitize(line)}`).join('\n') || 'Nothing needed repair.',
    };
  },
};
