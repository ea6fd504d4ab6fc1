import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { debug } from '../base/debug-log.ts';
import { LwtError } from '../base/errors.ts';
import { realPath } from '../base/paths.ts';
import { readConfigText } from '../config/text-file.ts';
import type { AgentKind } from '../operations/agents/kinds.ts';
import { AGENT_KINDS } from '../operations/agents/kinds.ts';
import { writeAtomically } from '../storage/atomic-write.ts';
import { findProgram } from '../system/find-program.ts';
import { capture } from '../system/process.ts';
import { WARN_FLAG } from './hook.ts';
import { lwtArgv, lwtCommand } from './hook-command.ts';
import { opencodePlugin, PLUGIN_MARK } from './opencode-plugin.ts';
import type { Group } from './settings-hooks.ts';
import { settingsWithHooks } from './settings-hooks.ts';

export interface SetUpRequest {
  warnsOfConflicts: boolean;
  providesWorktrees: boolean;
  /** Only the two above where one is named, and otherwise all of lwt's hooks. */
  removes: boolean;
  isDryRun: boolean;
}

/** Codex cuts some events off at this, and warns of a longer limit. */
const TIMEOUT_S = 3;
const SET_UP_TIMEOUT_S = 1800;
/** Before 2.1.101, Claude Code drops all its settings over one event that it does not know. */
const CLAUDE_KNOWS_SINCE: Record<string, string> = {
  PermissionRequest: '2.0.45',
  PostToolUseFailure: '2.1.0',
  WorktreeCreate: '2.1.50',
  WorktreeRemove: '2.1.50',
  StopFailure: '2.1.78',
};

/** Claude Code and Codex, and those of the others that are installed. */
export function usualKinds(): AgentKind[] {
  return AGENT_KINDS.filter(
    ({ name, home }) => ['claude', 'codex'].includes(name) || findProgram(name) || existsSync(home()),
  );
}

export function hookFileOf(kind: AgentKind): string {
  return join(kind.home(), kind.hookFile);
}

/** Adds or removes lwt's hooks. What an earlier run turned on stays on. Resolves with whether the file changes. */
export async function setUpHooks(kind: AgentKind, request: SetUpRequest): Promise<boolean> {
  const file = hookFileOf(kind);
  const before = readConfigText(file);
  const isOn = (isNamed: boolean, trace: string): boolean =>
    isNamed ? !request.removes : before?.includes(trace) === true;
  const hasHooks =
    !request.removes ||
    ((request.warnsOfConflicts || request.providesWorktrees) &&
      before?.includes(kind.hookFormat === 'plugin' ? PLUGIN_MARK : ' agent hook ') === true);
  const hookArgs = (...event: string[]): string[] => [
    'agent',
    'hook',
    kind.name,
    ...event,
    ...(isOn(request.warnsOfConflicts, WARN_FLAG) ? [WARN_FLAG] : []),
  ];
  let after: string | undefined;
  if (kind.hookFormat === 'plugin' || kind.hookFormat === 'own-file') {
    if (before !== undefined && !before.includes(PLUGIN_MARK) && !before.includes(' agent hook '))
      throw new LwtError('config', `${file} was not written by lwt, and was left alone`);
    if (hasHooks)
      after =
        kind.hookFormat === 'plugin'
          ? opencodePlugin([...lwtArgv(), ...hookArgs()])
          : ownHookFile(kind, hookArgs);
  } else {
    const provides = kind.name === 'claude' && isOn(request.providesWorktrees, ' agent provide-worktree');
    after =
      settingsWithHooks(file, before ?? '', hasHooks ? await hookGroups(kind, hookArgs(), provides) : {}) ??
      before;
  }
  if (after === before || request.isDryRun) return after !== before;
  if (after === undefined) rmSync(file);
  else writeAtomically(realPath(file), after, statSync(file, { throwIfNoEntry: false })?.mode);
  return true;
}

async function hookGroups(
  kind: AgentKind,
  args: string[],
  provides: boolean,
): Promise<Record<string, Group>> {
  const group = (command: string[], timeout: number): Group => ({
    hooks: [{ type: 'command', command: lwtCommand(command), timeout }],
  });
  const status = group(args, kind.hookFormat === 'settings-ms' ? TIMEOUT_S * 1000 : TIMEOUT_S);
  const provider = group(['agent', 'provide-worktree'], SET_UP_TIMEOUT_S);
  const version = kind.name === 'claude' ? await installedVersion(kind.name) : undefined;
  const isKnown = (event: string): boolean =>
    !version || version.localeCompare(CLAUDE_KNOWS_SINCE[event] ?? '0', 'en', { numeric: true }) >= 0;
  if (provides && !isKnown('WorktreeCreate'))
    throw new LwtError(
      'config',
      `Claude Code ${version} is too old to ask lwt for worktrees, which needs ${CLAUDE_KNOWS_SINCE.WorktreeCreate}`,
    );
  return {
    ...Object.fromEntries(
      Object.keys(kind.events)
        .filter(isKnown)
        .map((event) => [event, status]),
    ),
    ...(provides && { WorktreeCreate: provider, WorktreeRemove: provider }),
  };
}

function ownHookFile({ events }: AgentKind, hookArgs: (event: string) => string[]): string {
  const hooks = Object.keys(events).map((event) => [
    event,
    [{ type: 'command', bash: lwtCommand(hookArgs(event)), timeoutSec: TIMEOUT_S }],
  ]);
  return `${JSON.stringify({ version: 1, hooks: Object.fromEntries(hooks) }, null, 2)}\n`;
}

async function installedVersion(program: string): Promise<string | undefined> {
  const { stdout = '' } = (await capture([program, '--version'], { timeoutMs: 10_000 }).catch(debug)) ?? {};
  return /\d+\.\d+\.\d+/.exec(stdout)?.[0];
}
