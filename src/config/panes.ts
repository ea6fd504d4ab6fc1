export const PANE_GROUPS = ['universal', 'worktrees', 'status', 'log'] as const;

export type PaneGroup = (typeof PANE_GROUPS)[number];

/** Pane, then key. */
export type ByPane<Value> = Record<PaneGroup, Record<string, Value>>;

export function mergeByPane<Value>(earlier: ByPane<Value>, later: ByPane<Value> | undefined): ByPane<Value> {
  return Object.fromEntries(
    PANE_GROUPS.map((pane) => [pane, { ...earlier[pane], ...later?.[pane] }]),
  ) as ByPane<Value>;
}
