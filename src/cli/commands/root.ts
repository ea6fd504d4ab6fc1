import { builtInThemes } from '../../../themes/built-in.ts';
import type { CommandSpec } from '../command.ts';
import { openInterface } from '../open-interface.ts';
import { COMPLETION_SCRIPTS, isShell, SHELLS } from '../shell/scripts.ts';

export const command: CommandSpec = {
  name: 'lwt',
  summary: 'See and manage git worktrees. Without a command, opens the full-screen interface.',
  options: [
    {
      flags: '--output-selection <file>',
      description: 'Write the chosen path to this file',
      complete: 'file',
    },
    { flags: '--search-auto-select', description: 'Start with the filter open' },
    { flags: '--show-syntax-themes', description: "Print each theme's default delta syntax theme" },
    { flags: '--completion <shell>', description: 'Print the completion script alone', complete: SHELLS },
  ],
  examples: ['lwt', 'cd "$(lwt)"', 'lwt --repo ~/code/shop'],
  hasNoJson: true,
  async run(invocation) {
    const shell = invocation.value('completion');
    if (isShell(shell)) return { text: COMPLETION_SCRIPTS[shell] };
    if (invocation.has('show-syntax-themes')) {
      return {
        text: builtInThemes.map(({ name, syntaxTheme }) => `${name.padEnd(18)}${syntaxTheme}`).join('\n'),
      };
    }
    return openInterface(invocation);
  },
};
