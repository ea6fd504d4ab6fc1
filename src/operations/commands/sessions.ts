import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { expandPath, expandVariables } from '../../base/expand.ts';
import { memoizeLast } from '../../base/memoize.ts';
import { shortHash } from '../../base/short-hash.ts';
import { type Approved, fromUser } from '../../config/approved.ts';
import type { TmuxSpec, ZellijSpec } from '../../config/command-schema.ts';
import type { ContainerSpec } from '../../config/container-schema.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { containerArgv } from '../../launchers/container.ts';
import type { LiveSession, Multiplexer, PanePlan, SessionPlan } from '../../launchers/multiplexer.ts';
import { shellArgv, thenShell } from '../../launchers/shell.ts';
import { tmux } from '../../launchers/tmux.ts';
import { zellij } from '../../launchers/zellij.ts';
import type { Workspace } from '../repository/workspace.ts';
import { customCommands } from './command-table.ts';
import { namingVariables, type Variables } from './variables.ts';

export type SessionSpec = TmuxSpec | ZellijSpec;

export interface WorktreeSession extends LiveSession {
  /** The id of the worktree it was opened for, if that is one of this repository's. */
  worktreeId: string | undefined;
}

export const MULTIPLEXERS = { tmux, zellij };

const SHELL_WINDOW = fromUser({ name: 'shell', command: '', cwd: '' });

/** The live sessions that belong to a worktree or carry the session prefix. */
export async function listSessions(workspace: Workspace): Promise<WorktreeSession[]> {
  const live = (
    await Promise.all([tmux, zellij].map((multiplexer) => multiplexer.list().catch(() => [])))
  ).flat();
  if (live.length === 0) return [];
  const owners = knownOwners(workspace.repository, workspace.worktrees, workspace.config);
  return live
    .map((session) => {
      const byName = (name: string): string | undefined => owners.get(`${session.multiplexer} ${name}`);
      const worktreeId = session.tag
        ? owners.get(session.tag)
        : (byName(session.name) ??
          byName(session.name.replace(/-\d+$/, '')) ??
          owners.get(session.name.slice(-6)));
      return { ...session, worktreeId };
    })
    .filter(
      ({ worktreeId, name }) =>
        worktreeId !== undefined || name.startsWith(workspace.config.settings.session_prefix),
    );
}

export function planSession(
  workspace: Workspace,
  worktree: Worktree,
  multiplexer: Multiplexer,
  spec: Approved<SessionSpec>,
  variables: Variables,
  container?: Approved<ContainerSpec>,
): SessionPlan {
  const pane = (command: Approved<string> | undefined, template: string): PanePlan => {
    const cwd = resolve(worktree.path, expandPath(template, variables));
    // Both multiplexers would start somewhere else without a word.
    if (!existsSync(cwd))
      throw new LwtError('config', `The session's folder ${cwd} does not exist`, {
        hint: 'Correct its cwd in the config.',
      });
    if (container)
      return {
        cwd,
        argv: thenShell(
          containerArgv(container, {
            command: command ?? SHELL_WINDOW.command,
            folder: cwd,
            variables,
            hasTerminal: true,
          }),
        ),
      };
    return { cwd, argv: command ? thenShell(shellArgv(command)) : undefined };
  };
  const written: Approved<SessionSpec>['windows'] = spec.windows.length > 0 ? spec.windows : [SHELL_WINDOW];
  const windows = written.map((window, index): SessionPlan['windows'][number] => {
    const { panes = [], layout } = window as Partial<Approved<TmuxSpec>['windows'][number]>;
    const splits = panes.map(({ command, cwd, split, size }) => ({
      ...pane(command, cwd ?? window.cwd),
      split,
      size,
    }));
    const first = (window.command ? undefined : splits.shift()) ?? pane(window.command, window.cwd);
    return {
      name: expandVariables(window.name, variables) || `window-${index + 1}`,
      layout,
      panes: [first, ...splits],
    };
  });
  const name = sessionName(workspace, worktree, multiplexer, spec.session_name, variables);
  return { name, cwd: worktree.path, variables, tag: tagOf(worktree), windows };
}

function sessionName(
  workspace: Workspace,
  worktree: Worktree,
  multiplexer: Multiplexer,
  template: string,
  variables: Variables,
): string {
  // The hash keeps apart worktrees of the same name, in this repository or in another of the same name.
  const standard = `${workspace.config.settings.session_prefix}${workspace.repository.name}-${worktree.name}-${tagOf(worktree)}`;
  const custom = expandVariables(template, variables);
  return custom ? multiplexer.validName(custom) : multiplexer.validName(standard, tagOf(worktree));
}

/** The interface asks every few seconds. */
const knownOwners = memoizeLast(
  (repository: Workspace['repository'], worktrees: Workspace['worktrees'], config: Workspace['config']) =>
    sessionOwners({ repository, worktrees, config }),
);

/** Worktree ids by tag, and by every session name that a configured command would give them. */
function sessionOwners(workspace: Workspace): Map<string, string> {
  const commands = customCommands(workspace).map(({ command }) => command);
  const owners = new Map<string, string>();
  for (const worktree of workspace.worktrees) {
    owners.set(tagOf(worktree), worktree.id);
    const variables = namingVariables(workspace, worktree);
    for (const multiplexer of [tmux, zellij]) {
      for (const template of new Set([
        '',
        ...commands.map((command) => command[multiplexer.name]?.session_name ?? ''),
      ])) {
        owners.set(
          `${multiplexer.name} ${sessionName(workspace, worktree, multiplexer, template, variables)}`,
          worktree.id,
        );
      }
    }
  }
  return owners;
}

function tagOf({ adminDir }: Worktree): string {
  return shortHash(adminDir);
}
