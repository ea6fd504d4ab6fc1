import { type Approved, fromUser } from '../../config/approved.ts';
import type { CustomCommand } from '../../config/command-schema.ts';
import { type ByPane, PANE_GROUPS, type PaneGroup } from '../../config/panes.ts';
import type { Workspace } from '../repository/workspace.ts';

/** A repository's command has yet to be approved. */
export type SourcedCommand =
  | { command: Approved<CustomCommand>; isFromRepository: false }
  | { command: CustomCommand; isFromRepository: true };

export type CommandEntry = SourcedCommand & { pane: PaneGroup; key: string };

export function plainCommand(command: string, changes: Partial<CustomCommand> = {}): CustomCommand {
  return {
    command,
    description: '',
    show_help: false,
    wait: false,
    show_output: false,
    new_tab: false,
    ...changes,
  };
}

export const DEFAULT_SESSION = { session_name: '', attach: true, on_exists: 'switch' as const, windows: [] };

/** What these keys do when the config does not say. */
export const STANDARD_COMMANDS = fromUser({
  t: plainCommand('', { tmux: DEFAULT_SESSION }),
  Z: plainCommand('', { zellij: DEFAULT_SESSION }),
  g: plainCommand('lazygit'),
});

/** The repository's commands, then the user's. */
export function customCommands({ config }: Workspace): CommandEntry[] {
  const entries = (commands: ByPane<CustomCommand> | undefined): Omit<CommandEntry, 'isFromRepository'>[] =>
    PANE_GROUPS.flatMap((pane) =>
      Object.entries(commands?.[pane] ?? {}).map(([key, command]) => ({ pane, key, command })),
    );
  return [
    ...entries(config.repositoryFile?.commands.custom_commands).map(
      (entry): CommandEntry => ({ ...entry, isFromRepository: true }),
    ),
    ...entries(config.settings.custom_commands).map(
      (entry): CommandEntry => ({ ...entry, command: fromUser(entry.command), isFromRepository: false }),
    ),
  ];
}

export function commandTitle({ description, command, tmux, zellij, container }: CustomCommand): string {
  return (
    description ||
    command.trim().split('\n')[0] ||
    (container && !tmux && !zellij && `Run ${container.image}`) ||
    `Open a ${tmux ? 'tmux' : 'zellij'} session`
  );
}
