import { isOpen } from '../../forge/forge.ts';
import { pushSummary } from '../../format/outcomes.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { forgeOf, pullOf } from '../../operations/pull-requests/pull-requests.ts';
import { draftText, splitText } from '../../operations/pull-requests/pull-text.ts';
import type { ShipOptions } from '../../operations/pull-requests/ship.ts';
import { ship, shipWithoutPull } from '../../operations/pull-requests/ship.ts';
import { shipStack } from '../../operations/pull-requests/ship-stack.ts';
import type { Question } from '../../operations/ui.ts';
import { loadKnownPulls, refreshPulls } from '../../store/live/pull-reader.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import { pickRemoteBranch } from '../create/pick-start.ts';
import type { ActionContext } from '../machinery/action.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { ask, ONLY_ASKS, runInBackground, runTask } from '../machinery/task.ts';
import { compose } from '../screen/composer.ts';
import { isStacked } from '../stack/stack.ts';

type Way = 'ready' | 'draft' | 'text' | 'base' | 'push' | 'stack';

export async function shipFlow(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const states: Question<Way>['choices'] = [
    { label: 'Ready for review', key: 'y', value: 'ready' },
    { label: 'As a draft', key: 'd', value: 'draft' },
  ];
  // Enter changes nothing about a pull request's state.
  const { pull } = selectedWorktreeRow(context.state) ?? {};
  const isDraft =
    pull && isOpen(pull) ? pull.state === 'draft' : currentWorkspace().config.settings.ship_draft;
  const way = await ask<Way>({
    title: `Ship ${worktree.branch}?`,
    lines: ['This pushes it, and opens or updates its pull request.'],
    choices: [
      ...(isDraft ? states.toReversed() : states),
      ...(isStacked(worktree) ? [{ label: 'Its whole stack', key: 's', value: 'stack' as const }] : []),
      { label: 'Write its title and text first…', key: 'e', value: 'text' },
      { label: 'Onto another base…', key: 'b', value: 'base' },
      { label: 'Only check and push', key: 'p', value: 'push' },
    ],
  });
  const options = await optionsFor(context, worktree, way, isDraft);
  if (!options) return;
  runInBackground(context, `Shipping ${worktree.branch}`, async (workspace, ui) => {
    if (way === 'push')
      return say(
        'success',
        pushSummary({ worktree, target: await shipWithoutPull(workspace, worktree, ui) }),
      );
    const forge = await forgeOf(workspace, ui.signal);
    const shipped =
      way === 'stack'
        ? await shipStack(workspace, forge, worktree, options, ui)
        : [await ship(workspace, forge, worktree, options, ui)];
    await refreshPulls(ui.signal).catch(loadKnownPulls);
    say(
      'success',
      shipped.map(({ pull, isNew }) => `${isNew ? 'Opened' : 'Updated'} ${pull.url}`).join(', '),
    );
  });
}

async function optionsFor(
  context: ActionContext,
  worktree: Worktree,
  way: Way,
  isDraft: boolean,
): Promise<ShipOptions | undefined> {
  if (way === 'ready') return { isDraft: isDraft ? false : undefined };
  if (way === 'draft') return { isDraft: true };
  if (way === 'base') {
    const base = (await pickRemoteBranch('Aim the pull request at'))?.replace(/^[^/]+\//, '');
    return base ? { base } : undefined;
  }
  if (way !== 'text') return {};
  const { title, body } = await runTask(
    context,
    'Drafting the text',
    async (workspace, ui) => {
      const forge = await forgeOf(workspace, ui.signal);
      const pull = await pullOf(workspace, forge, worktree);
      return pull && isOpen(pull) ? pull : draftText(workspace, forge, worktree, ui);
    },
    ONLY_ASKS,
  );
  const { text, isConfirmed } = await compose(
    { title: `Pull request for ${worktree.branch}`, hasSubject: true },
    `${title}\n\n${body}`,
  );
  return isConfirmed ? splitText(text) : undefined;
}
