/** A config of 300 lines, mostly custom commands. */
export function longConfig(): string {
  const commands = Array.from({ length: 33 }, (_, index) => [
    `  _task${index}:`,
    `    description: Task ${index}`,
    '    tmux:',
    `      session_name: "task${index}-$WORKTREE_NAME"`,
    '      windows:',
    '        - name: editor',
    '          command: nvim',
    '        - name: tests',
    '          command: npm test',
  ]);
  return ['sort_mode: path', 'theme: nord', 'custom_commands:', ...commands.flat(), ''].join('\n');
}
