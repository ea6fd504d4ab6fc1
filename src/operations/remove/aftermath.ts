import { debug } from '../../base/debug-log.ts';
import type { Hooks } from '../commands/hooks.ts';
import { runHooksOrWarn } from '../commands/hooks.ts';
import type { Variables } from '../commands/variables.ts';
import { worktreeVariables } from '../commands/variables.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { describeRunning, endRunning, findRunning } from './end-running.ts';
import type { RemovalRisks } from './risks.ts';

/** Notes what cannot be found out once the worktrees have gone. The result is to be called when they have. */
export async function prepareAftermath(
  workspace: Workspace,
  going: readonly RemovalRisks[],
  hooks: Hooks,
  mayEnd: ((running: string[]) => Promise<boolean>) | undefined,
  ui: Ui,
): Promise<() => Promise<void>> {
  const used = mayEnd ? going.filter(({ users }) => users.length > 0).map(({ worktree }) => worktree) : [];
  // What cannot be told apart from the user's own is left alone.
  const running =
    used.length > 0
      ? await findRunning(workspace, used).catch((error: unknown) => void debug(error))
      : undefined;
  const gone: Variables[] = [];
  for (const { worktree } of hooks.length > 0 ? going : [])
    gone.push(await worktreeVariables(workspace, worktree));
  return async () => {
    const names = running ? describeRunning(running) : [];
    if (running && names.length > 0 && (await mayEnd?.(names))) await endRunning(running, ui);
    for (const variables of gone)
      await runHooksOrWarn(workspace, { variables }, hooks, ui, { kind: 'post_remove_commands' });
  };
}
