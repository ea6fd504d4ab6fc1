/** A way out that the command line words as a command, and the interface as a key. */
export type AdviceId =
  | 'undo'
  | 'undo-another'
  | 'redo-another'
  | 'show-journal'
  | 'undo-or-empty-trash'
  | 'restore'
  | 'list-worktrees'
  | 'show-stack'
  | 'go-to'
  | 'choose-remote'
  | 'init'
  | 'unlock'
  | 'repair'
  | 'repair-moved'
  | 'force-delete'
  | 'ship-onto'
  | 'force-reset'
  | 'force-checkpoint'
  | 'end-running'
  | 'ignore-hook'
  | 'keep-worktree'
  | 'prune'
  | 'trust'
  | 'ship'
  | 'show-checks'
  | 'start-sync'
  | 'sync-first'
  | 'settle-sync'
  | 'end-sync'
  | 'abort-sync'
  | 'force-undo'
  | 'show-trash'
  | 'sync-method';

export type AdviceWording = Record<AdviceId, (subject: string) => string>;

let wording: AdviceWording | undefined;

/** Operations name the advice. Whichever of the command line, the interface and the MCP server is running words it. */
export function advice(id: AdviceId, subject = ''): string {
  return wording?.[id](subject) ?? `[${id}]`;
}

export function wordAdviceWith(next: AdviceWording): void {
  wording = next;
}
