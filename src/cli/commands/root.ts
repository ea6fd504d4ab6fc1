import { writeFileSync } from 'node:fs';
import { absolutePath } from '../../base/paths.ts';
import type { CommandSpec } from '../command.ts';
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
    { flags: '--completion <shell>', description: 'Print the completion script alone', complete: SHELLS },
  ],
  examples: ['lwt', 'cd "$(lwt)"', 'lwt --repo ~/code/shop'],
  hasNoJson: true,
  async run(invocation) {
    const shell = invocation.value('completion');
    if (isShell(shell)) return { text: COMPLETION_SCRIPTS[shell] };
    const selectionFile = invocation.value('output-selection');
    const selectionPath = selectionFile && absolutePath(selectionFile);
    // Emptied first: quitting must not leave an earlier choice there, and a bad path should fail now.
    if (selectionPath) writeFileSync(selectionPath, '');
    const { runTui } = await import('../../tui/run-tui.ts');
    const target = await runTui({
      repo: invocation.value('repo'),
      startsFiltering: invocation.has('search-auto-select'),
    });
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
