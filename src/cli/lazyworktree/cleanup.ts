import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import { runPrune } from '../commands/prune.ts';
import { chooseByNumber } from './choose.ts';
import type { Json } from './json.ts';
import { withJson } from './json.ts';
import type { Translation } from './translation.ts';
import { spelling, withOptions } from './translation.ts';

export const cleanup: Translation = {
  options: [
    { flags: '--all', description: 'Ask nothing, and also take stray folders' },
    spelling('--non-interactive', 'all'),
  ],
  async run(invocation, native) {
    const isAll = invocation.has('all');
    const widened = withOptions(invocation, {
      ...(isAll && { yes: [] }),
      ...((isAll || isStartedAsLazyWorktree()) && { folders: [] }),
    });
    const result =
      isStartedAsLazyWorktree() && !widened.has('yes')
        ? await runPrune(widened, (going) =>
            chooseByNumber(going, ({ label, reason }) => `${label}: ${reason}`, 'Choose, as in 1,3-5 or all'),
          )
        : await native(widened);
    return withJson(result, (json) => {
      // One operation takes them all or none, so no single item can fail.
      const items = (json.items as Json[]).map((item): Json => ({ ...item, failed: false }));
      const amount = (kind: string): number => items.filter((item) => item.kind === kind).length;
      return {
        ...json,
        items,
        worktrees: amount('worktree'),
        branches: amount('branch'),
        orphans: amount('orphan'),
        failures: 0,
      };
    });
  },
};
