import { LwtError } from '../../base/errors.ts';
import type { CommandSpec } from '../command.ts';
import { COMPLETION_SCRIPTS, isShell, jumpFunction, SHELLS } from '../shell/scripts.ts';

export const command: CommandSpec = {
  name: 'shell-init',
  summary: 'Print the shell function that lets lwt change directory, with completions',
  arguments: [{ syntax: '<shell>', description: SHELLS.join(', '), complete: SHELLS }],
  options: [
    { flags: '--tab-title', description: "Set the terminal's title to the worktree's name on each jump" },
  ],
  examples: [
    'eval "$(lwt shell-init bash)"',
    'eval "$(lwt shell-init zsh)"',
    'lwt shell-init fish | source',
    'lwt shell-init nu | save -f ($nu.user-autoload-dirs.0 | path join lwt.nu)',
  ],
  hasNoJson: true,
  async run({ args: [shell], has }) {
    if (!isShell(shell))
      throw new LwtError('usage', `Unknown shell "${shell}"`, {
        hint: `Choose one of: ${SHELLS.join(', ')}.`,
      });
    return { text: `${COMPLETION_SCRIPTS[shell]}\n${jumpFunction(shell, has('tab-title'))}` };
  },
};
