import { nearestExistingFolder } from '../../base/paths.ts';
import { pageDiff } from '../../launchers/diff-pager.ts';
import {
  changesSource,
  comparisonSource,
  type DiffSource,
  wholePatch,
} from '../../operations/changes/diffs.ts';
import { keyOf } from '../../store/action-keys.ts';
import { say } from '../../store/messages.ts';
import { moveSelection } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { activeTheme } from '../../store/selectors/appearance.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { pickOtherWorktree } from '../worktrees/pick-worktree.ts';
import { viewDiff } from './open-diff.ts';

export const diffActions: Action[] = [
  {
    id: 'git-diff',
    title: 'Show uncommitted changes in the pager',
    scope: 'global',
    keys: ['d'],
    hint: 'diff',
    whyDisabled: needsFolder,
    run: (context) =>
      pageSource(
        context,
        changesSource(currentWorkspace(), chosenWorktree(context.state), 'Uncommitted changes'),
      ),
  },
  {
    id: 'git-diff-branch',
    title: 'Review everything changed since the base',
    scope: 'global',
    keys: ['b'],
    hint: 'review',
    whyDisabled: needsFolder,
    run: (context) => viewDiff(context, comparisonSource(currentWorkspace(), chosenWorktree(context.state))),
  },
  {
    id: 'git-diff-worktrees',
    title: 'Compare with another worktree',
    scope: 'global',
    keys: ['W'],
    whyDisabled: needsFolder,
    async run(context) {
      const other = await pickOtherWorktree(context.state, 'Compare with');
      if (other)
        await viewDiff(context, comparisonSource(currentWorkspace(), chosenWorktree(context.state), other));
    },
  },
  {
    id: 'nav-preview-down',
    title: 'Scroll the preview down',
    scope: 'global',
    keys: ['J'],
    run: () => moveSelection('preview', 5),
  },
  {
    id: 'nav-preview-up',
    title: 'Scroll the preview up',
    scope: 'global',
    keys: ['K'],
    run: () => moveSelection('preview', -5),
  },
];

export function pageSource(context: ActionContext, source: DiffSource): Promise<void> {
  return runTask(
    context,
    'Reading the diff',
    async ({ config: { settings } }, { signal, terminal }) => {
      const diff = await source.read({ signal, maxBytes: settings.max_diff_chars * 4 || undefined });
      const text = [
        ...diff.preamble,
        ...(diff.preamble.length > 0 ? [''] : []),
        wholePatch(diff).toString(),
      ].join('\n');
      if (text === '')
        return say(
          'info',
          `There are no changes to show. ${keyOf('git-diff-branch')} shows what the branch has changed.`,
        );
      const view = {
        cwd: nearestExistingFolder(chosenWorktree(context.state).path),
        syntaxTheme: activeTheme(context.state)?.syntaxTheme,
        revisions: source.revisions,
      };
      await terminal?.lend((output) => pageDiff(settings, text, view, output));
    },
    { changesNothing: true },
  );
}
