import { getState, setState } from './store.ts';

export function toggleFolder(path: string): void {
  setState({ collapsedFolders: toggled(getState().collapsedFolders, path) });
}

export function toggled<Item>(set: ReadonlySet<Item>, item: Item): Set<Item> {
  const changed = new Set(set);
  if (!changed.delete(item)) changed.add(item);
  return changed;
}

export function nextInCycle<Item>(items: readonly Item[], current: Item, step = 1): Item {
  return items.at((items.indexOf(current) + step) % items.length) ?? current;
}
