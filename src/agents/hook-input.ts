import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { realPath } from '../base/paths.ts';
import type { Moment } from '../operations/agents/kinds.ts';
import { agentKind, USUAL_EVENTS } from '../operations/agents/kinds.ts';
import type { AgentEvent } from '../operations/agents/record-event.ts';
import { callerPid } from '../operations/agents/record-event.ts';
import { isRecord } from '../storage/stored-file.ts';

/** One event, whichever agent's words it came in. */
export interface HookInput extends Omit<AgentEvent, 'moment'> {
  name: string;
  moment: Moment | undefined;
  editedPaths: string[];
}

const EDITING_TOOL = /^(\w*edit\w*|write(_file)?|create|replace|(apply_)?patch)$/i;
const PATCHED_FILE = /^\*\*\* (?:(?:Add|Update|Delete) File|Move to): (.+)$/gm;

/** Copilot names the event in the command, not in what it sends. */
export function parseHookInput(agent: string, json: string, namedEvent?: string): HookInput {
  const input = JSON.parse(json) as Record<string, unknown>;
  const name = namedEvent ?? textAt(input, 'hook_event_name') ?? '';
  const pid = callerPid();
  const given = input.tool_input ?? input.toolArgs ?? input.details;
  const written = typeof given === 'string' && given.startsWith('{') ? (JSON.parse(given) as unknown) : given;
  const tool = isRecord(written) ? written : { input: written };
  const cwd = realpathSync.native(textAt(input, 'cwd') ?? '.');
  const isEdit = EDITING_TOOL.test(textAt(input, 'tool_name', 'toolName') ?? '');
  return {
    agent,
    name,
    pid,
    cwd,
    moment: momentOf(agent, name, input),
    session: String(input.session_id ?? input.sessionId ?? pid),
    transcript: textAt(input, 'transcript_path', 'transcriptPath'),
    subagent: textAt(input, 'agent_id'),
    prompt: textAt(input, 'prompt'),
    command: textAt(tool, 'command'),
    editedPaths: isEdit ? pathsIn(tool).map((path) => realPath(resolve(cwd, path))) : [],
  };
}

function momentOf(agent: string, name: string, input: Record<string, unknown>): Moment | undefined {
  const moment = agentKind(agent)?.events[name] ?? USUAL_EVENTS[name];
  if (input.source === 'compact') return undefined;
  if (moment !== 'notice') return moment;
  if (input.notification_type === 'idle_prompt') return 'at-prompt';
  return /^(permission_prompt|elicitation_dialog|ToolPermission)$/.test(String(input.notification_type))
    ? 'asking'
    : undefined;
}

function pathsIn(tool: Record<string, unknown>): string[] {
  const path = textAt(tool, 'file_path', 'filePath', 'notebook_path', 'path');
  const patch = textAt(tool, 'command', 'input', 'patch', 'patchText') ?? '';
  return path ? [path] : [...patch.matchAll(PATCHED_FILE)].map(([, each = '']) => each.trim());
}

function textAt(fields: Record<string, unknown>, ...names: string[]): string | undefined {
  return names.map((name) => fields[name]).find((value) => typeof value === 'string');
}
