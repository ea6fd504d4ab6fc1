import { debug } from '../../base/debug-log.ts';
import { explainError } from '../../base/errors.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { innermostWorktree } from '../../git/worktrees.ts';
import { tmux, tmuxTerminals } from '../../launchers/tmux.ts';
import { zellij } from '../../launchers/zellij.ts';
import type { RunningProcess } from '../../system/describe-process.ts';
import { allProcesses, ancestry, unrelatedProcesses } from '../../system/process-table.ts';
import { terminalProcesses } from '../../system/terminal-processes.ts';
import type { WorktreeSession } from '../commands/sessions.ts';
import { listSessions, MULTIPLEXERS } from '../commands/sessions.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';

/** What runs in some worktrees, and that lwt could end. */
export interface Running {
  sessions: WorktreeSession[];
  processes: RunningProcess[];
}

/** A multiplexer's server or an ssh master may have been started there, and serves far more. */
const SERVES_OTHERS = /^(tmux|zellij|screen|ssh|sshd|ssh-agent|gpg-agent|mosh)\b/i;

/** Leaves out the session and the terminal that lwt runs in, and whatever has a pane or a child outside the worktrees. */
export async function findRunning(workspace: Workspace, targets: readonly Worktree[]): Promise<Running> {
  const isTarget = (id: string | undefined): boolean => targets.some((worktree) => worktree.id === id);
  const [all, onTerminals, live, ownTmux, ownZellij] = await Promise.all([
    allProcesses(),
    terminalProcesses(),
    listSessions(workspace),
    tmux.ownSession(),
    zellij.ownSession(),
  ]);
  const terminals = new Map(onTerminals.map(({ pid, terminal }) => [pid, terminal]));
  const own = { tmux: ownTmux, zellij: ownZellij };
  const line = ancestry(all, process.pid);
  const ownTerminals = [
    ...line.map(({ pid }) => terminals.get(pid)),
    ...(ownTmux ? await tmuxTerminals(ownTmux) : []),
  ].filter(Boolean);
  const zellijServer = ownZellij && line.find(({ name }) => name === 'zellij');
  const isThere = ({ cwd }: RunningProcess): boolean =>
    cwd !== undefined && isTarget(innermostWorktree(workspace.worktrees, cwd)?.id);
  const parentsOfOthers = new Set(
    all.filter((each) => each.cwd && !isThere(each)).map(({ parent }) => parent),
  );
  const isUsers = (each: RunningProcess): boolean =>
    ownTerminals.includes(terminals.get(each.pid)) ||
    Boolean(zellijServer && ancestry(all, each.pid).includes(zellijServer));
  const sessions: WorktreeSession[] = [];
  for (const session of live.filter(
    ({ worktreeId, multiplexer, name }) => isTarget(worktreeId) && own[multiplexer] !== name,
  )) {
    const panes = session.multiplexer === 'tmux' ? await tmuxTerminals(session.name) : [];
    const worksElsewhere = all.some(
      (each) => each.cwd && !isThere(each) && panes.includes(terminals.get(each.pid) ?? ''),
    );
    if (!worksElsewhere) sessions.push(session);
  }
  return {
    sessions,
    processes: unrelatedProcesses(all).filter(
      (each) =>
        isThere(each) && !isUsers(each) && !SERVES_OTHERS.test(each.name) && !parentsOfOthers.has(each.pid),
    ),
  };
}

export function describeRunning({ sessions, processes }: Running): string[] {
  return [
    ...sessions.map(({ multiplexer, name }) => `${multiplexer} session ${name}`),
    ...processes.map(({ name, pid }) => `${name} (pid ${pid})`),
  ];
}

/** Asks each process to end, and forces none. The user may have taken long to agree, so each is looked up again. */
export async function endRunning({ sessions, processes }: Running, ui: Ui): Promise<void> {
  const now = await allProcesses();
  const same = processes.filter(({ pid, name, group }) =>
    now.some((each) => each.pid === pid && each.name === name && each.group === group),
  );
  for (const { pid } of same) {
    try {
      process.kill(pid, 'SIGTERM');
    } catch (error) {
      debug(error);
    }
  }
  for (const { multiplexer, name } of sessions) {
    const isLive = (await MULTIPLEXERS[multiplexer].list()).some((session) => session.name === name);
    if (isLive)
      await MULTIPLEXERS[multiplexer]
        .end(name)
        .catch((error: unknown) => ui.notice(explainError(error).message));
  }
}
