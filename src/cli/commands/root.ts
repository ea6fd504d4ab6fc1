import { writeFileSync } from 'node:fs';
import { builtInThemes } from '../../../themes/built-in.ts';
import { absolutePath } from '../../base/paths.ts';
import type { CommandSpec } from '../command.ts';
import { configRequest } from '../open.ts';
import { printablePath, printMessage } from '../output.ts';
import { hasShellIntegration, integrationHint, sendShellTo } from '../shell/handoff.ts';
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
    const selectionFile = invocation.value('output-selection');
    const selectionPath = selectionFile && absolutePath(selectionFile);
    // Emptied first: quitting must not leave an earlier choice there, and a bad path should fail now.
    if (selectionPath) writeFileSync(selectionPath, '');
    const { runTui } = await import('../../tui/run-tui.ts');
    const target = await runTui(invocation.value('repo'), configRequest(invocation));
    if (!target) return {};
    sendShellTo(target);
    if (selectionPath) {
      writeFileSync(selectionPath, `${target.path}\n`);
      return {};
    }
    if (process.stdout.isTTY && hasShellIntegration) return {};
    if (process.stdout.isTTY) printMessage(integrationHint());
    return { text: printablePath(target.path) };
  },
};
