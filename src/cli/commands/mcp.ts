import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'mcp',
  summary: "Serve lwt's operations to a coding agent over MCP, on stdin and stdout",
  examples: ['claude mcp add lwt -- lwt mcp'],
  hasNoJson: true,
  async run(invocation) {
    const { serveMcp } = await import('../../agents/mcp-server.ts');
    await serveMcp((changes) => openWorkspace(invocation, changes ? 'change' : 'read'));
    return {};
  },
};
