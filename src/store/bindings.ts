import { memoizeByObject } from '../base/memoize.ts';
import { activeListId, topDialog, topDialogOf } from './dialogs.ts';
import { listState } from './lists.ts';
import { fieldText } from './selectors/field.ts';
import type { AppState, Binding, Scope } from './state.ts';

/** Most specific first: a key is looked up in each in turn. */
export function activeScopes(state: AppState): Scope[] {
  const { editing } = listState(state, activeListId(state));
  const kind = topDialog(state)?.kind;
  const { text = '', cursor = 0 } = fieldText(state) ?? {};
  const field: Scope[] = cursor < text.length ? ['mid-text', 'field'] : ['field'];
  if (kind === 'picker' || kind === 'prompt') return [kind, ...field, 'always'];
  if (kind === 'composer')
    return topDialogOf(state, kind)?.isEditingSubject
      ? ['subject', kind, ...field, 'always']
      : [kind, 'always'];
  if (editing) return [editing, ...field, 'always'];
  if (topDialogOf(state, 'checklist')?.onAdd) return ['taskboard', 'checklist', 'dialog', 'list', 'always'];
  switch (kind) {
    case 'viewer':
    case 'board':
    case 'dashboard':
    case 'checklist':
      return [kind, 'dialog', 'list', 'always'];
    case 'diff':
    case 'conflict':
    case 'commit':
    case 'radar':
      return [kind, 'dialog', 'view', 'list', 'always'];
    case 'task':
      return ['task', 'always'];
    case 'menu':
      return ['menu', 'dialog', 'always'];
    case undefined:
      return [state.focus, 'global', 'view', 'list', 'always'];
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

/** By action id, a key that runs it right now. An action whose keys are all shadowed is left out. */
export function workingKeys(state: AppState): ReadonlyMap<string, string> {
  const byScopes = keysByScopes(state.bindings);
  const scopes = activeScopes(state);
  const keys = byScopes.get(scopes.join()) ?? unshadowedKeys(state.bindings, scopes);
  byScopes.set(scopes.join(), keys);
  return keys;
}

const keysByScopes = memoizeByObject(
  (_bindings: readonly Binding[]) => new Map<string, Map<string, string>>(),
);

function unshadowedKeys(bindings: readonly Binding[], scopes: readonly Scope[]): Map<string, string> {
  const owners = new Map<string, string>();
  for (const scope of scopes)
    for (const { id, keys } of bindings.filter((binding) => binding.scope === scope))
      for (const key of keys) if (!owners.has(key)) owners.set(key, id);
  const working = new Map<string, string>();
  for (const { id, keys } of bindings) {
    const key = keys.find((each) => owners.get(each) === id);
    if (key && !working.has(id)) working.set(id, key);
  }
  return working;
}
