import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { version } from '../../package.json';
import { wordAdviceWith } from '../base/advice.ts';
import { explainError, LwtError } from '../base/errors.ts';
import { COMMAND_ADVICE } from '../format/command-advice.ts';
import type { Workspace } from '../operations/repository/workspace.ts';
import type { Ui } from '../operations/ui.ts';
import { TOOLS, type Tool } from './mcp-tools.ts';

/** Serves until the client hangs up. `open` is called for each request, as the repository changes in between. */
export async function serveMcp(open: (changes: boolean) => Promise<Workspace>): Promise<void> {
  wordAdviceWith({
    ...COMMAND_ADVICE,
    'force-delete': () => 'Set force to move it to the trash anyway.',
    'force-undo': () => 'Set force to take the worktree away regardless.',
    'ignore-hook': () => 'Fix the terminate command, or set force.',
    trust: () => 'Ask the user to read it and to run lwt trust.',
  });
  const server = new McpServer({ name: 'lwt', version });
  const calls = new Set<Promise<unknown>>();
  for (const tool of TOOLS) {
    const annotations = {
      readOnlyHint: tool.effect === 'reads',
      destructiveHint: tool.effect === 'destroys',
      openWorldHint: tool.name === 'sync',
    };
    // Strict, because an argument that is dropped may have been meant to hold the call back.
    server.registerTool(
      tool.name,
      { description: tool.description, inputSchema: z.strictObject(tool.input), annotations },
      (input, { signal }) => {
        const call = answer(tool, input, open, signal).finally(() => calls.delete(call));
        calls.add(call);
        return call;
      },
    );
  }
  await server.connect(new StdioServerTransport());
  await new Promise((resolve) => process.stdin.on('end', resolve));
  await Promise.all(calls);
  await new Promise(setImmediate);
}

async function answer(
  tool: Tool,
  input: Record<string, unknown>,
  open: (changes: boolean) => Promise<Workspace>,
  signal: AbortSignal,
): Promise<CallToolResult> {
  const notices: string[] = [];
  const ignore = (): void => undefined;
  // With no terminal nothing is asked, so a repository's untrusted commands are skipped.
  const ask = (): Promise<never> =>
    Promise.reject(new LwtError('refused', 'That needs an answer from the user'));
  const ui: Ui = {
    signal,
    terminal: undefined,
    progress: ignore,
    transfer: ignore,
    output: ignore,
    notice: (text) => notices.push(text),
    ask,
  };
  const content = (value: unknown): CallToolResult['content'] =>
    [JSON.stringify(value), ...notices].map((text) => ({ type: 'text', text }));
  try {
    return {
      content: content(
        await tool.run(input, await open(['create', 'delete', 'sync'].includes(tool.name)), ui),
      ),
    };
  } catch (error) {
    const { code, message, hint = null } = explainError(error);
    return { isError: true, content: content({ error: { code, message, hint } }) };
  }
}
