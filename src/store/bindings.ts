import { topDialog } from './dialogs.ts';
import { listState } from './lists.ts';
import type { AppState } from './store.ts';
import type { PaneId } from './view.ts';

/** Where an action's keys apply. `global` is all three panes; `always` includes dialogs and text fields. */
export type Scope =
  | PaneId
  | 'global'
  | 'list'
  | 'filter'
  | 'search'
  | 'field'
  | 'dialog'
  | 'viewer'
  | 'menu'
  | 'picker'
  | 'prompt'
  | 'checklist'
  | 'task'
  | 'diff'
  | 'commit'
  | 'radar'
  | 'composer'
  | 'subject'
  | 'always';

/** What the screen needs to know about an action. */
export interface Binding {
  id: string;
  title: string;
  scope: Scope;
  keys: readonly string[];
  /** A word or two for the footer. Without it, the action shows in help only. */
  hint?: string;
  /** Left out of help. */
  isUnlisted?: boolean;
  /** Why it cannot run just now. */
  whyDisabled?: (state: AppState) => string | undefined;
}

export interface BindingsSlice {
  bindings: readonly Binding[];
}

/** The pane or dialog that navigation keys act on. */
export function activeListId(state: AppState): string {
  return topDialog(state)?.id ?? state.focus;
}

/** Most specific first: a key is looked up in each in turn. */
export function activeScopes(state: AppState): Scope[] {
  const { editing } = listState(state, activeListId(state));
  const kind = topDialog(state)?.kind;
  if (kind === 'picker' || kind === 'prompt') return [kind, 'field', 'always'];
  if (kind === 'composer') return editing ? ['subject', kind, 'field', 'always'] : [kind, 'always'];
  if (editing) return [editing, 'field', 'always'];
  switch (kind) {
    case 'viewer':
    case 'checklist':
    case 'diff':
    case 'commit':
    case 'radar':
      return [kind, 'dialog', 'list', 'always'];
    case 'task':
      return ['task', 'always'];
    case 'menu':
      return ['menu', 'dialog', 'always'];
    case undefined:
      return [state.focus, 'global', 'list', 'always'];
  }
}

export function bindingForKey<Item extends Binding>(
  bindings: readonly Item[],
  scopes: readonly Scope[],
  key: string,
): Item | undefined {
  for (const scope of scopes) {
    const found = bindings.find((binding) => binding.scope === scope && binding.keys.includes(key));
    if (found) return found;
  }
  return undefined;
}

/** A key that runs the action right now, if it has one that nothing shadows. */
export function workingKey(state: AppState, id: string): string | undefined {
  const scopes = activeScopes(state);
  const keys = state.bindings.flatMap((binding) => (binding.id === id ? binding.keys : []));
  return keys.find((key) => bindingForKey(state.bindings, scopes, key)?.id === id);
}
