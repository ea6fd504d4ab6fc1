import { keyLabel } from '../../format/key-labels.ts';
import { branchOf } from '../../git/worktrees.ts';
import { enterSession } from '../../operations/commands/open-session.ts';
import { MULTIPLEXERS } from '../../operations/commands/sessions.ts';
import { addToHistory, readHistory } from '../../storage/history.ts';
import { activeScopes, workingKeys } from '../../store/bindings.ts';
import type { PickerItem } from '../../store/dialog-specs.ts';
import { pick, topDialog } from '../../store/dialogs.ts';
import { refreshSessions } from '../../store/live/session-poller.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { allWorktreeRows } from '../../store/selectors/worktree-rows.ts';
import { PANES, type PaneId, type Scope } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import { afterSession } from '../commands/commands.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { runTask } from '../machinery/task.ts';
import { jumpTo } from '../worktrees/worktrees.ts';

type Entry = PickerItem<{ id: string; run: () => unknown }>;

const LISTED_SCOPES: readonly Scope[] = [...PANES, 'global', 'view', 'list'];
const SESSIONS_PATIENCE_MS = 150;

export const paletteAction: Action = {
  id: 'app-palette',
  title: 'Command palette',
  scope: 'view',
  keys: [':', 'ctrl+p', 'f1'],
  async run(context) {
    await Promise.race([
      refreshSessions(),
      new Promise((resolve) => setTimeout(resolve, SESSIONS_PATIENCE_MS)),
    ]);
    const { repository, config } = currentWorkspace();
    const { palette_mru, palette_mru_limit } = config.settings;
    const places = topDialog(context.state) ? [] : [...worktreeEntries(context), ...sessionEntries(context)];
    const entries = [...actionEntries(context), ...places];
    const recent = (palette_mru ? readHistory('palette', repository.commonDir) : [])
      .flatMap((id) => entries.find(({ value }) => value.id === id) ?? [])
      .slice(0, palette_mru_limit);
    const items = [
      ...recent.map((entry) => ({ ...entry, detail: 'recent' })),
      ...entries.filter((entry) => !recent.includes(entry)),
    ];
    const chosen = await pick({ title: 'Command palette', items });
    if (!chosen) return;
    if (palette_mru) await addToHistory('palette', repository.commonDir, chosen.id);
    await chosen.run();
  },
};

/** What can be done from here comes first. An action of another pane acts on that pane's selection. */
function actionEntries(context: ActionContext): Entry[] {
  const entries = new Map<string, Entry & { rank: number }>();
  const scopes = topDialog(context.state)
    ? activeScopes(context.state).filter((scope) => scope !== 'always')
    : LISTED_SCOPES;
  for (const action of context.state.bindings as readonly Action[]) {
    if (!scopes.includes(action.scope) || action === paletteAction || !action.title || entries.has(action.id))
      continue;
    const focus = PANES.includes(action.scope as PaneId) ? (action.scope as PaneId) : context.state.focus;
    const state = { ...context.state, focus };
    const key = workingKeys(state).get(action.id);
    const isElsewhere = focus !== context.state.focus;
    const whyDisabled = action.whyDisabled?.(state);
    entries.set(action.id, {
      label: action.title,
      detail: isElsewhere ? `${focus} pane` : undefined,
      hint: key && keyLabel(key),
      whyDisabled,
      value: { id: action.id, run: () => action.run({ ...context, state }) },
      rank: whyDisabled ? 3 : action.id.startsWith('nav-') ? 2 : Number(isElsewhere),
    });
  }
  return [...entries.values()].sort((a, b) => a.rank - b.rank);
}

function worktreeEntries(context: ActionContext): Entry[] {
  return allWorktreeRows(context.state).map(({ worktree }) => ({
    label: `Jump to ${worktree.label}`,
    detail: branchOf(worktree) ?? 'detached',
    whyDisabled: worktree.isMissing ? 'Its folder is missing' : undefined,
    value: { id: `worktree:${worktree.id}`, run: () => jumpTo(context, worktree) },
  }));
}

function sessionEntries(context: ActionContext): Entry[] {
  return getState().sessions.map(({ multiplexer, name }) => {
    const run = async (): Promise<void> =>
      afterSession(
        context,
        await runTask(context, name, (_workspace, ui) => enterSession(MULTIPLEXERS[multiplexer], name, ui)),
      );
    return { label: `Go to ${multiplexer} session ${name}`, value: { id: `${multiplexer}:${name}`, run } };
  });
}
