import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { LwtError } from '../base/errors.ts';
import { realPath } from '../base/paths.ts';
import { readConfigText } from '../config/text-file.ts';
import { shellQuote } from '../launchers/shell.ts';
import { writeAtomically } from '../storage/atomic-write.ts';
import { isRecord } from '../storage/stored-file.ts';
import { findProgram } from '../system/find-program.ts';

export interface AgentHome {
  agent: string;
  /** The file that holds its hooks. */
  file: string;
  events: string[];
  skillsFolder: string;
}

type Group = { hooks?: { command?: unknown }[] };

const COMMON_EVENTS = [
  'SessionStart',
  'UserPromptSubmit',
  'PreToolUse',
  'PostToolUse',
  'PermissionRequest',
  'Stop',
  'SessionEnd',
];
const OUR_COMMAND = /lwt(\.cjs)?'? agent hook \w+$/;

export function agentHomes(): AgentHome[] {
  const claude = process.env.CLAUDE_CONFIG_DIR || join(homedir(), '.claude');
  const codex = process.env.CODEX_HOME || join(homedir(), '.codex');
  return [
    {
      agent: 'claude',
      file: join(claude, 'settings.json'),
      events: [...COMMON_EVENTS, 'PostToolUseFailure', 'Notification', 'StopFailure'],
      skillsFolder: join(claude, 'skills'),
    },
    {
      agent: 'codex',
      file: join(codex, 'hooks.json'),
      events: [...COMMON_EVENTS, 'Interrupt'],
      skillsFolder: join(homedir(), '.agents', 'skills'),
    },
  ];
}

/** Adds or removes lwt's hooks and leaves all else as it is. Returns whether the file changes. */
export function setUpHooks({ agent, file, events }: AgentHome, removes: boolean, isDryRun: boolean): boolean {
  const text = readConfigText(file) ?? '';
  const before = parseSettings(file, text);
  const hooks: Record<string, Group[]> = {};
  for (const [event, groups] of Object.entries(before.hooks ?? {})) {
    const others = groups.flatMap(withoutOurs);
    if (others.length > 0 || groups.length === 0) hooks[event] = others;
  }
  const ours = { hooks: [{ type: 'command', command: hookCommand(agent), timeout: 5 }] };
  if (!removes) for (const event of events) hooks[event] = [...(hooks[event] ?? []), ours];
  const after = {
    ...before,
    hooks: Object.keys(hooks).length > 0 || isDeepStrictEqual(before.hooks, {}) ? hooks : undefined,
  };
  if (JSON.stringify(after) === JSON.stringify(before)) return false;
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? '  ';
  if (!isDryRun)
    writeAtomically(
      realPath(file),
      `${JSON.stringify(after, null, indent)}\n`,
      statSync(file, { throwIfNoEntry: false })?.mode,
    );
  return true;
}

function parseSettings(file: string, text: string): { hooks?: Record<string, Group[]> } {
  try {
    const settings: unknown = JSON.parse(text.trim() || '{}');
    const hooks = isRecord(settings) ? (settings.hooks ?? {}) : undefined;
    if (isRecord(hooks) && Object.values(hooks).every(Array.isArray))
      return settings as { hooks?: Record<string, Group[]> };
  } catch {
    // Reported below, together with valid JSON of the wrong shape.
  }
  throw new LwtError('config', `${file} is not settings that lwt can read, and was left alone`, {
    hint: 'Correct its JSON, then run this again.',
  });
}

function withoutOurs(group: Group): Group[] {
  if (!Array.isArray(group?.hooks)) return [group];
  const hooks = group.hooks.filter((hook) => !OUR_COMMAND.test(String(hook?.command)));
  return hooks.length === 0 && group.hooks.length > 0 ? [] : [{ ...group, hooks }];
}

/** By name where that means this very program, as the name outlives upgrades of Node. */
function hookCommand(agent: string): string {
  const program = realPath(process.argv[1] ?? '');
  const isOnPath = realPath(findProgram('lwt') ?? '/') === program;
  return `exec ${isOnPath ? 'lwt' : [process.execPath, program].map(shellQuote).join(' ')} agent hook ${agent}`;
}
