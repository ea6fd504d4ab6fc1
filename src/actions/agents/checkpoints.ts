import { age } from '../../format/words.ts';
import { checkpointsOf, findCheckpoint, turnSource } from '../../operations/checkpoints/checkpoints.ts';
import { restoreCheckpoint } from '../../operations/checkpoints/restore.ts';
import { undoHint } from '../../store/action-keys.ts';
import { pick } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { viewDiff } from '../changes/open-diff.ts';
import type { Action } from '../machinery/action.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { ask, runTask } from '../machinery/task.ts';

export const checkpointAction: Action = {
  id: 'agent-checkpoints',
  title: "Review an agent's turn, or go back to its checkpoint",
  scope: 'worktrees',
  keys: ['C'],
  whyDisabled: needsFolder,
  async run(context) {
    const [workspace, worktree] = [currentWorkspace(), chosenWorktree(context.state)];
    // Fails with the way out when there is none.
    findCheckpoint(workspace, worktree, undefined);
    const items = checkpointsOf(workspace, worktree)
      .toReversed()
      .map((value) => ({
        label: `${value.number}  ${value.task ?? ''}`,
        detail: value.agent,
        hint: age(value.at / 1000, Date.now() / 1000),
        value,
      }));
    const checkpoint = await pick({ title: `Checkpoints of ${worktree.label}`, items });
    if (!checkpoint) return;
    const goesBack = await ask({
      title: `Checkpoint ${checkpoint.number}`,
      lines: ['Going back moves later work to the trash, from which undo returns it.'],
      choices: [
        { label: 'Review what that turn changed', key: 'r', value: false },
        { label: 'Go back to it', key: 'g', value: true },
      ],
    });
    if (!goesBack) return viewDiff(context, turnSource(workspace, worktree, checkpoint));
    await runTask(context, 'Going back', (now, ui) =>
      restoreCheckpoint(now, worktree, checkpoint, false, ui),
    );
    say('success', `${worktree.label} is back at checkpoint ${checkpoint.number}. ${undoHint()}`);
  },
};
