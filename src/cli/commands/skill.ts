import { changeSkill } from '../../agents/skill.ts';
import type { CommandResult, CommandSpec } from '../command.ts';

export const command: CommandSpec = {
  name: 'skill',
  summary: "Teach Claude Code and Codex to use lwt's commands",
  examples: ['lwt skill install'],
  subcommands: [
    {
      name: 'install',
      summary: 'Write the skill, and print where',
      examples: ['lwt skill install'],
      run: async () => result(changeSkill(true)),
    },
    {
      name: 'uninstall',
      summary: 'Remove the skill',
      examples: ['lwt skill uninstall'],
      run: async () => result(changeSkill(false)),
    },
  ],
};

function result(files: string[]): CommandResult {
  return { json: { files }, text: files.join('\n') };
}
