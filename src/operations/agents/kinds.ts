import { homedir } from 'node:os';
import { join } from 'node:path';
import { configHome } from '../../base/user-folders.ts';
import type { AgentState } from '../../storage/agent-records.ts';

/** What an agent's event means to lwt. */
export type Moment =
  | 'start'
  | 'prompt'
  | 'before-tool'
  | 'working'
  | 'asking'
  | 'notice'
  | 'stop'
  | 'interrupt'
  | 'at-prompt'
  | 'end';

export interface AgentKind {
  name: string;
  /** Its folder of settings, and in it the file that gets lwt's hooks. */
  home(): string;
  hookFile: string;
  hookFormat: 'settings' | 'settings-ms' | 'own-file' | 'plugin';
  events: Record<string, Moment>;
  /** The event whose answer reaches the model when it edits a file, and those that do when a turn begins. */
  hearsOfEditAt: string;
  hearsAt: string[];
  /** The arguments before a prompt, and those that go on with the folder's last conversation. */
  promptFlag: string;
  resumeFlags: string;
  /** It takes no prompt when it resumes, so its hook hands that over with the first that is typed. */
  resumesSilently?: boolean;
  /** Lines of its transcript that tell what no hook does. */
  signs?: [RegExp, AgentState][];
  transcriptOf?(session: string): string;
  /** One process runs the hooks of all its terminals. */
  hasDaemon?: boolean;
}

/** Claude Code's names, which most others have taken over. */
export const USUAL_EVENTS: Record<string, Moment> = {
  SessionStart: 'start',
  UserPromptSubmit: 'prompt',
  PreToolUse: 'before-tool',
  PostToolUse: 'working',
  PostToolUseFailure: 'working',
  PermissionRequest: 'asking',
  Notification: 'notice',
  Stop: 'stop',
  StopFailure: 'stop',
  Interrupt: 'interrupt',
  SessionEnd: 'end',
};

const usualBut = (...lacking: string[]): Record<string, Moment> =>
  Object.fromEntries(Object.entries(USUAL_EVENTS).filter(([event]) => !lacking.includes(event)));

const copilotHome = (): string => process.env.COPILOT_HOME || join(homedir(), '.copilot');

export const AGENT_KINDS: readonly AgentKind[] = [
  {
    name: 'claude',
    home: () => process.env.CLAUDE_CONFIG_DIR || join(homedir(), '.claude'),
    hookFile: 'settings.json',
    hookFormat: 'settings',
    events: usualBut('Interrupt'),
    hearsOfEditAt: 'PreToolUse',
    hearsAt: ['UserPromptSubmit'],
    promptFlag: '',
    resumeFlags: '--continue',
    signs: [
      [/^(?=.*"type": ?"user").*"(text|content)": ?"\[Request interrupted by user/, 'idle'],
      [/^(?!.*"isSidechain": ?true).*"type": ?"call-started"/, 'busy'],
    ],
  },
  {
    name: 'codex',
    home: () => process.env.CODEX_HOME || join(homedir(), '.codex'),
    hookFile: 'hooks.json',
    hookFormat: 'settings',
    events: usualBut('PostToolUseFailure', 'Notification', 'StopFailure'),
    hearsOfEditAt: 'PreToolUse',
    hearsAt: ['UserPromptSubmit'],
    promptFlag: '',
    resumeFlags: 'resume --last',
    hasDaemon: true,
  },
  {
    name: 'gemini',
    home: () => join(process.env.GEMINI_CLI_HOME || homedir(), '.gemini'),
    hookFile: 'settings.json',
    hookFormat: 'settings-ms',
    events: {
      SessionStart: 'start',
      BeforeAgent: 'prompt',
      BeforeTool: 'before-tool',
      AfterTool: 'working',
      Notification: 'notice',
      AfterAgent: 'stop',
      SessionEnd: 'end',
    },
    hearsOfEditAt: 'AfterTool',
    hearsAt: ['BeforeAgent'],
    promptFlag: '--prompt-interactive',
    resumeFlags: '--resume latest',
    signs: [[/^(?=.*"type":"info").*"content":"Request cancelled/, 'idle']],
  },
  {
    name: 'copilot',
    home: copilotHome,
    hookFile: 'hooks/lwt.json',
    hookFormat: 'own-file',
    // Its permissionRequest also fires for what a rule then allows, so the notification stands for a question.
    events: {
      sessionStart: 'start',
      userPromptSubmitted: 'prompt',
      preToolUse: 'before-tool',
      postToolUse: 'working',
      notification: 'notice',
      agentStop: 'stop',
      sessionEnd: 'end',
    },
    hearsOfEditAt: 'preToolUse',
    hearsAt: ['userPromptSubmitted'],
    promptFlag: '--interactive',
    resumeFlags: '--continue',
    signs: [
      [/^\{"type":"abort"/, 'idle'],
      [/^\{"type":"permission\.completed"/, 'busy'],
    ],
    transcriptOf: (session) => join(copilotHome(), 'session-state', session, 'events.jsonl'),
  },
  {
    name: 'opencode',
    home: () => join(configHome(), 'opencode'),
    hookFile: 'plugins/lwt.js',
    hookFormat: 'plugin',
    events: USUAL_EVENTS,
    hearsOfEditAt: 'PreToolUse',
    hearsAt: ['UserPromptSubmit'],
    promptFlag: '--prompt',
    resumeFlags: '--continue',
    resumesSilently: true,
  },
];

export function agentKind(name: string): AgentKind | undefined {
  return AGENT_KINDS.find((kind) => kind.name === name);
}
