import { closest } from '../../base/closest.ts';
import { isPaletteOnly } from '../../config/key-syntax.ts';
import { PANE_GROUPS, type PaneGroup } from '../../config/panes.ts';
import type { Settings } from '../../config/schema.ts';
import type { CommandEntry } from '../../operations/commands/command-table.ts';
import { PANES, type Scope } from '../../store/state.ts';
import { customAction } from '../commands/commands.ts';
import { builtInActions } from '../table.ts';
import type { Action } from './action.ts';

const PANE_SCOPES: readonly Scope[] = [...PANES, 'global'];
const UNBOUND = 'none';
/** LazyWorktree's names for actions that lwt has under another. */
const OTHER_IDS: Record<string, string> = {
  'worktree-annotate': 'worktree-note',
  'worktree-set-icon': 'worktree-icon',
  'worktree-set-color': 'worktree-color',
  'worktree-set-description': 'worktree-description',
  'worktree-set-tags': 'worktree-tags',
};

/** The action table as the user has changed it: key bindings over custom commands over built-in keys. */
export function buildKeymap(
  commands: CommandEntry[],
  keybindings: Settings['keybindings'],
  trustsRepository: boolean,
): Action[] {
  let actions = [...builtInActions];
  const claim = (action: Omit<Action, 'scope' | 'keys'>, scope: Scope, key: string): void => {
    const isShadowed = (other: Action): boolean =>
      other.scope === scope ||
      (['global', 'view', 'list'].includes(scope) && PANE_SCOPES.includes(other.scope));
    const keys = isPaletteOnly(key) ? [] : [key];
    const others = actions.map((other) =>
      other.keys.includes(key) && isShadowed(other)
        ? { ...other, keys: other.keys.filter((each) => each !== key) }
        : other,
    );
    actions = [{ ...action, scope, keys }, ...others];
  };
  // Weakest first, as each claim takes the key from those before it.
  const strength = ({ pane, isFromRepository }: CommandEntry): number =>
    Number(isFromRepository) * 2 + Number(pane !== 'universal');
  for (const entry of commands.toReversed().sort((a, b) => strength(a) - strength(b))) {
    // Until it is trusted, a repository gets no say over a key that already does something.
    const mustYield =
      entry.isFromRepository &&
      !trustsRepository &&
      actions.some(
        ({ keys, scope }) =>
          keys.includes(entry.key) && [...PANE_SCOPES, 'view', 'list', 'always'].includes(scope),
      );
    claim(customAction(entry), scopeOf(entry.pane), mustYield ? '_untrusted' : entry.key);
  }
  for (const pane of PANE_GROUPS) {
    for (const [key, id] of Object.entries(keybindings[pane])) {
      const action =
        id === UNBOUND
          ? { id, title: '', isUnlisted: true, scope: 'global' as const, run: () => undefined }
          : findBuiltIn(id);
      if (action)
        claim(
          action,
          pane === 'universal' && !PANE_SCOPES.includes(action.scope) ? action.scope : scopeOf(pane),
          key,
        );
    }
  }
  return actions;
}

export function keybindingWarnings(keybindings: Settings['keybindings'], where = 'config'): string[] {
  const ids = new Set(Object.values(keybindings).flatMap((keys) => Object.values(keys)));
  return [...ids]
    .filter((id) => id !== UNBOUND && !findBuiltIn(id))
    .map((id) => {
      const nearest = closest(
        id,
        builtInActions.map((action) => action.id),
      );
      return `${where}: keybindings names the unknown action ${id}, which is ignored.${nearest ? ` Did you mean ${nearest}?` : ''}`;
    });
}

function findBuiltIn(id: string): Action | undefined {
  return builtInActions.find((action) => action.id === (OTHER_IDS[id] ?? id));
}

function scopeOf(pane: PaneGroup): Scope {
  return pane === 'universal' ? 'global' : pane;
}
