import { readTextIfPresent } from '../../base/paths.ts';
import { approveSetUp, setUpWorktree } from '../../operations/create/set-up.ts';
import { readJobs } from '../../storage/jobs.ts';
import { pick } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import type { Action } from '../machinery/action.ts';
import { showLog } from '../machinery/confirm.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

export const initAction: Action = {
  id: 'worktree-init',
  title: 'Run the init commands again',
  scope: 'worktrees',
  keys: [],
  whyDisabled: needsFolder,
  async run(context) {
    const worktree = chosenWorktree(context.state);
    await runTask(context, `Setting up ${worktree.label}`, async (workspace, ui) =>
      setUpWorktree(workspace, worktree, await approveSetUp(workspace, {}, ui), ui),
    );
    say('success', `${worktree.label} is set up`);
  },
};

export const hookLogAction: Action = {
  id: 'worktree-hook-log',
  title: 'Read the log of the baseline or a background hook',
  scope: 'worktrees',
  keys: [],
  whyDisabled: (state) => (selectedWorktreeRow(state)?.jobs?.length ? undefined : 'It has no such log'),
  async run({ state }) {
    const jobs = readJobs(chosenWorktree(state).adminDir);
    const job =
      jobs.length === 1
        ? jobs[0]
        : await pick({
            title: 'Logs',
            items: jobs.map((value) => ({ label: value.name, detail: value.state, value })),
          });
    if (job) await showLog(`${job.name}: ${job.state}`, readTextIfPresent(job.log) ?? '');
  },
};
