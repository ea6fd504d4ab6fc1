import { worktreeVariables } from '../../operations/commands/variables.ts';
import { sanitizeBlock } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { WORKTREE_ARGUMENT } from '../command.ts';
import { openWorktree } from '../open.ts';
import type { Shell } from '../shell/scripts.ts';
import { isShell, SHELLS } from '../shell/scripts.ts';

// Always in quotes, as zsh would expand a leading equals sign.
const exported = (name: string, value: string): string =>
  `export ${name}='${value.replaceAll("'", "'\\''")}'`;
const ASSIGNMENTS: Record<Shell, (name: string, value: string) => string> = {
  bash: exported,
  zsh: exported,
  fish: (name, value) => `set -gx ${name} '${value.replace(/['\\]/g, '\\$&')}';`,
  nu: (name, value) => `$env.${name} = "${value.replace(/["\\]/g, '\\$&')}"`,
};

export const command: CommandSpec = {
  name: 'env',
  summary: "Print a worktree's variables, as hooks get them, for a shell or an .envrc",
  arguments: [WORKTREE_ARGUMENT],
  options: [
    {
      flags: '--shell <shell>',
      description: 'Whose syntax to use; else that of sh, bash and zsh',
      complete: SHELLS,
    },
  ],
  examples: ['eval "$(lwt env)"', 'lwt env --shell fish | source', 'lwt env --json | from json | load-env'],
  async run(invocation) {
    const { workspace, worktree } = await openWorktree(invocation);
    const shell = invocation.value('shell');
    const variables = Object.entries(await worktreeVariables(workspace, worktree)).filter(
      ([name]) => !name.startsWith('LAZYWORKTREE_'),
    );
    const text = variables
      .map(([name, value]) => ASSIGNMENTS[isShell(shell) ? shell : 'zsh'](name, value))
      .join('\n');
    return { json: Object.fromEntries(variables), text: process.stdout.isTTY ? sanitizeBlock(text) : text };
  },
};
