import type { DiffRow } from '../format/diff-rows.ts';
import type { ColorDepth } from '../terminal/color-depth.ts';
import type { Size } from '../terminal/terminal.ts';
import { getState, setState } from './store.ts';

export const PANES = ['worktrees', 'status', 'log'] as const;
export type PaneId = (typeof PANES)[number];

export const SORT_MODES = ['path', 'active', 'switched'] as const;
export type SortMode = (typeof SORT_MODES)[number];

export interface ViewSlice {
  size: Size;
  focus: PaneId;
  isZoomed: boolean;
  layout: 'default' | 'top';
  sortMode: SortMode;
  /** What ages are measured from, in seconds. It moves with activity, so an idle screen stays still. */
  now: number;
  colorDepth: ColorDepth;
  hasLightBackground: boolean | undefined;
  preview: { title: string; rows: DiffRow[] } | undefined;
  /** Worktrees marked for an action on several. */
  markedIds: ReadonlySet<string>;
  /** A theme that is being tried out. */
  themeOverride: string | undefined;
  collapsedFolders: ReadonlySet<string>;
}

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
