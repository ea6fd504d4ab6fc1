import type { CustomCommand } from '../config/command-schema.ts';
import { type ByPane, PANE_GROUPS, type PaneGroup } from '../config/panes.ts';
import type { Workspace } from './workspace.ts';

export interface CommandEntry {
  pane: PaneGroup;
  key: string;
  command: CustomCommand;
  isFromRepository: boolean;
}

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
export const STANDARD_COMMANDS = {
  t: plainCommand('', { tmux: DEFAULT_SESSION }),
  Z: plainCommand('', { zellij: DEFAULT_SESSION }),
  g: plainCommand('lazygit'),
};

/** The repository's commands, then the user's. */
export function customCommands({ config }: Workspace): CommandEntry[] {
  const entries = (commands: ByPane<CustomCommand> | undefined, isFromRepository: boolean): CommandEntry[] =>
    PANE_GROUPS.flatMap((pane) =>
      Object.entries(commands?.[pane] ?? {}).map(([key, command]) => ({
        pane,
        key,
        command,
        isFromRepository,
      })),
    );
  return [
    ...entries(config.repositoryFile?.commands.custom_commands, true),
    ...entries(config.settings.custom_commands, false),
  ];
}

export function commandTitle({ description, command, tmux }: CustomCommand): string {
  return description || command.trim().split('\n')[0] || `Open a ${tmux ? 'tmux' : 'zellij'} session`;
}
