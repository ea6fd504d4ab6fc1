/** Through the user's own link of that name, lwt does as LazyWorktree does wherever the two differ. */
export function isStartedAsLazyWorktree(): boolean {
  return /(^|\/)lazyworktree$/.test(process.argv[1] ?? '');
}
