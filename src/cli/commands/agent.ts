import { reportCommands } from '../agent/report.ts';
import { setUpCommand } from '../agent/set-up.ts';
import { startCommands } from '../agent/start.ts';
import { steerCommands } from '../agent/steer.ts';
import { watchCommands } from '../agent/watch.ts';
import type { CommandSpec } from '../command.ts';

export const command: CommandSpec = {
  name: 'agent',
  summary: 'Start, follow and steer coding agents',
  examples: ['lwt agent setup', 'lwt agent run "Fix the login"', 'lwt agent status'],
  subcommands: [setUpCommand, ...startCommands, ...watchCommands, ...steerCommands, ...reportCommands],
};
