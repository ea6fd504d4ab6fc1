import { plainTable } from '../../format/table.ts';
import { age, shortId } from '../../format/words.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { wholePatch } from '../../operations/changes/diffs.ts';
import {
  checkpointsOf,
  findCheckpoint,
  saveCheckpoint,
  turnSource,
} from '../../operations/checkpoints/checkpoints.ts';
import { restoreCheckpoint } from '../../operations/checkpoints/restore.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import type { Checkpoint } from '../../storage/checkpoints.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { ArgumentSpec, CommandSpec, Invocation, OptionSpec } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorkspace } from '../open.ts';
import { printMessage } from '../output.ts';
import { showPatch } from '../show-patch.ts';

const NUMBER_ARGUMENT: ArgumentSpec = {
  syntax: '[number]',
  description: 'The checkpoint; the newest when left out',
};
const WORKTREE_OPTION: OptionSpec = {
  flags: '-w, --worktree <name>',
  description: 'Instead of the current one',
  complete: 'worktree',
};

export const command: CommandSpec = {
  name: 'checkpoint',
  summary: "List, review and go back to the snapshots of an agent's turns",
  examples: ['lwt checkpoint list', 'lwt checkpoint restore 3 -w login'],
  subcommands: [
    {
      name: 'list',
      summary: "List a worktree's checkpoints, oldest first",
      options: [WORKTREE_OPTION],
      examples: ['lwt checkpoint list -w login'],
      async run(invocation) {
        const all = checkpointsOf(...(await open(invocation)));
        const rows = all.map(({ number, at, head, agent = '', task = '' }) => [
          String(number),
          age(at / 1000, Date.now() / 1000),
          shortId(head),
          agent,
          task,
        ]);
        return {
          json: all.map(checkpointJson),
          text:
            plainTable(['No.', 'Age', 'Commit', 'Agent', 'Task'], rows) ||
            'No checkpoints. Set agent_checkpoints to keep one at the end of each turn.',
        };
      },
    },
    {
      name: 'diff',
      summary: 'Show what changed in the turn that led to a checkpoint',
      arguments: [NUMBER_ARGUMENT],
      options: [WORKTREE_OPTION],
      examples: ['lwt checkpoint diff 3'],
      async run(invocation) {
        const [workspace, worktree] = await open(invocation);
        const checkpoint = findCheckpoint(workspace, worktree, invocation.args[0]);
        const diff = await turnSource(workspace, worktree, checkpoint).read();
        const patch = wholePatch(diff);
        for (const line of diff.preamble) printMessage(line);
        if (!invocation.has('json')) await showPatch(workspace, worktree, patch);
        return { json: { ...checkpointJson(checkpoint), patch: patch.toString() } };
      },
    },
    {
      name: 'restore',
      summary: "Put a worktree's files and branch back as they were at a checkpoint",
      arguments: [NUMBER_ARGUMENT],
      options: [
        WORKTREE_OPTION,
        {
          flags: '-f, --force',
          description: 'Although an agent is at work there, or commits would leave a lasting branch',
        },
      ],
      examples: ['lwt checkpoint restore 3'],
      async run(invocation) {
        const [workspace, worktree] = await open(invocation, 'change');
        const checkpoint = findCheckpoint(workspace, worktree, invocation.args[0]);
        await restoreCheckpoint(workspace, worktree, checkpoint, invocation.has('force'), commandLineUi());
        return {
          json: checkpointJson(checkpoint),
          text: sanitize(
            `${worktree.label} is back at checkpoint ${checkpoint.number}. lwt undo reverses this.`,
          ),
        };
      },
    },
    {
      name: 'save',
      summary: 'Keep one now, and print its number',
      options: [WORKTREE_OPTION],
      examples: ['lwt checkpoint save'],
      async run(invocation) {
        const checkpoint = await saveCheckpoint(...(await open(invocation)));
        return { json: checkpointJson(checkpoint), text: String(checkpoint.number) };
      },
    },
  ],
};

async function open(invocation: Invocation, purpose?: 'change'): Promise<[Workspace, Worktree]> {
  const workspace = await openWorkspace(invocation, purpose);
  return [workspace, findWorktree(workspace.worktrees, invocation.value('worktree'))];
}

function checkpointJson({ number, at, head, branch, agent, task }: Checkpoint): Record<string, unknown> {
  return { number, time: new Date(at).toISOString(), head, branch, agent: agent ?? null, task: task ?? null };
}
