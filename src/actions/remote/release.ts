import { releaseSteps } from '../../format/outcomes.ts';
import { planRelease, release } from '../../operations/remote/release.ts';
import { askText } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import type { Action } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { runTask } from '../machinery/task.ts';

export const releaseAction: Action = {
  id: 'git-release',
  title: 'Release: merge, tag, push and publish notes',
  scope: 'global',
  keys: [],
  async run(context) {
    const version = (await askText({ title: 'Version to release' }))?.trim();
    if (!version) return;
    const plan = await runTask(context, 'Planning the release', (workspace, ui) =>
      planRelease(workspace, { version }, ui),
    );
    if (
      !(await confirm(
        `Release ${plan.tag}?`,
        [...releaseSteps(plan), '', ...plan.notes.split('\n')],
        'Release it; this cannot be undone',
        true,
      ))
    )
      return;
    const { url } = await runTask(context, `Releasing ${plan.tag}`, (workspace, ui) =>
      release(workspace, plan, ui),
    );
    say('success', `Released ${url ?? plan.tag}`);
  },
};
