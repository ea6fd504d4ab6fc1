import { closeSync, constants, openSync, writeFileSync } from 'node:fs';
import { debug } from '../../base/debug-log.ts';
import { pollFor } from '../../base/pause.ts';
import { currentWorktree } from '../../git/worktrees.ts';
import { notifyDesktop } from '../../launchers/notification.ts';
import { queuedMessages } from '../../storage/agent-inbox.ts';
import { terminalProcesses } from '../../system/terminal-processes.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import { saveCheckpoint } from '../checkpoints/checkpoints.ts';
import { expireInBackground } from '../journal/housekeeping.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Agent } from './agent-status.ts';
import { agentsIn } from './agent-status.ts';
import { deliverQueued } from './steer.ts';

/** What the hook leaves to another process when an agent has stopped or asks. One part's failure stops no other. */
export async function followUp(
  workspace: Workspace,
  state: string,
  name: string,
  session: string,
): Promise<void> {
  const worktree = currentWorktree(workspace.worktrees);
  if (!worktree) return;
  const { agent_notify: way, agent_checkpoints: keepsCheckpoints } = workspace.config.settings;
  const agent = agentsIn(workspace.worktrees).find((each) => each.session === session);
  const telling =
    state !== 'idle' &&
    way !== 'none' &&
    tellUser(way, `${name} is ${state} in ${worktree.label}`, agent).catch(debug);
  if (state !== 'waiting') {
    // Before any queued text, which begins the next turn.
    if (keepsCheckpoints) {
      if (keepsCheckpoints)
        await saveCheckpoint(workspace, worktree, {
          agent: name,
          task: agent?.task,
          startedAt: agent?.turnStartedAt,
        }).catch(debug);
      await expireInBackground(workspace);
    }
    if (agent && queuedMessages(worktree.adminDir).some(({ from }) => !from))
      await pollFor(
        async () => (await deliverQueued(workspace, worktree, agent)).outcome !== 'queued' || undefined,
        undefined,
        2000,
      ).catch(debug);
  }
  await telling;
}

async function tellUser(way: 'bell' | 'desktop', text: string, agent: Agent | undefined): Promise<void> {
  if (way === 'desktop' && (await notifyDesktop(sanitize(text)))) return;
  const terminal = (await terminalProcesses()).find(({ pid }) => pid === agent?.pid)?.terminal;
  if (!terminal) return;
  const device = openSync(terminal, constants.O_WRONLY | constants.O_NOCTTY | constants.O_NONBLOCK);
  writeFileSync(device, '\x07');
  closeSync(device);
}
