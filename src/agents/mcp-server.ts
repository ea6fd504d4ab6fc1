import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { version } from '../../package.json';
import { wordAdviceWith } from '../base/advice.ts';
import { explainError, LwtError } from '../base/errors.ts';
import { COMMAND_ADVICE } from '../format/command-advice.ts';
import { currentWorktree } from '../git/worktrees.ts';
import { colleagueLines, colleaguesOf } from '../operations/agents/briefing.ts';
import type { Workspace } from '../operations/repository/workspace.ts';
import type { Ui } from '../operations/ui.ts';
import { BRANCH_TOOLS } from './mcp-branch-tools.ts';
import { TEAM_TOOLS } from './mcp-team-tools.ts';
import type { Tool } from './mcp-tool.ts';
import { WORKTREE_TOOLS } from './mcp-tools.ts';

const INSTRUCTIONS =
  'lwt manages the git worktrees of this repository. Change only your own. The tool agents says who else works on what now.';
/** Those that have to see the repository whole, so that an interrupted operation is rolled back first. */
const CHANGING = ['create', 'delete', 'sync', 'commit', 'push', 'ship', 'reparent'];
/** In characters. Claude Code refuses a result of over 25,000 tokens. */
const LONGEST_RESULT = 70_000;

/** Serves until the client hangs up. `open` is called for each request, as the repository changes in between. */
export async function serveMcp(open: (changes: boolean) => Promise<Workspace>): Promise<void> {
  wordAdviceWith({
    ...COMMAND_ADVICE,
    'force-delete': () => 'Set force to move it to the trash anyway.',
    'start-sync': () => 'Call sync.',
    'force-undo': () => 'Set force to take the worktree away regardless.',
    'ignore-hook': () => 'Fix the terminate command, or set force.',
    trust: () => 'Ask the user to read it and to run lwt trust.',
  });
  const colleagues = await open(false)
    .then((workspace) => colleaguesOf(workspace, currentWorktree(workspace.worktrees)))
    .catch(() => []);
  const instructions = [INSTRUCTIONS, ...colleagueLines(colleagues)].join('\n');
  const server = new McpServer({ name: 'lwt', version }, { instructions });
  const calls = new Set<Promise<unknown>>();
  for (const tool of [...WORKTREE_TOOLS, ...BRANCH_TOOLS, ...TEAM_TOOLS]) {
    const annotations = {
      readOnlyHint: tool.effect === 'reads',
      destructiveHint: tool.effect === 'destroys',
      openWorldHint: tool.isOnline === true,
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
  const content = (value: unknown): CallToolResult['content'] => {
    const json = shortened(value, ui);
    return [json, ...notices].map((text) => ({ type: 'text', text }));
  };
  try {
    return {
      content: content(await tool.run(input, await open(CHANGING.includes(tool.name)), ui)),
    };
  } catch (error) {
    const { code, message, hint = null } = explainError(error);
    return { isError: true, content: content({ error: { code, message, hint } }) };
  }
}

/** A list loses its last items, and anything else the ends of its longest texts, so that the result stays JSON. */
function shortened(value: unknown, ui: Ui): string {
  let json = JSON.stringify(value);
  if (json.length > LONGEST_RESULT)
    ui.notice('The result was too long, and is cut short. The lwt command gives it whole.');
  for (let share = 0.9; json.length > LONGEST_RESULT && share > 0.001; share *= 0.8) {
    const cut = (_key: string, part: unknown): unknown =>
      typeof part === 'string' ? part.slice(0, share * LONGEST_RESULT) : part;
    json = JSON.stringify(Array.isArray(value) ? value.slice(0, share * value.length) : value, cut);
  }
  return json;
}
