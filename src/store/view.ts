import type { ViewSlice } from './state.ts';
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

export function setShare(divider: keyof ViewSlice['shares'], share: number): void {
  setState({ shares: { ...getState().shares, [divider]: Math.max(0.1, Math.min(0.9, share)) } });
}
