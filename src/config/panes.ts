export const PANE_GROUPS = ['universal', 'worktrees', 'status', 'log'] as const;

/** LazyWorktree's panes whose content is in lwt's status pane. */
export const PARTS_OF_STATUS = ['agent_sessions', 'notes', 'info'] as const;
export const PANE_NAMES = [...PANE_GROUPS, ...PARTS_OF_STATUS];
export type PaneGroup = (typeof PANE_GROUPS)[number];

/** Pane, then key. */
export type ByPane<Value> = Record<PaneGroup, Record<string, Value>>;

export function mergeByPane<Value>(earlier: ByPane<Value>, later: ByPane<Value> | undefined): ByPane<Value> {
  return Object.fromEntries(
    PANE_GROUPS.map((pane) => [pane, { ...earlier[pane], ...later?.[pane] }]),
  ) as ByPane<Value>;
}
