import type { Forge } from '../../forge/forge.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { holderOf } from '../../git/worktrees.ts';
import { requireBranch } from '../remote/remote.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from '../stack/base-of.ts';
import { stackOf } from '../stack/stack.ts';
import type { Ui } from '../ui.ts';
import { type ShipOptions, type Shipped, ship, withSection } from './ship.ts';

/** Ships every branch of a stack, parents first, each against its parent and with links to the others. */
export async function shipStack(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  options: ShipOptions,
  ui: Ui,
): Promise<Shipped[]> {
  const members = stackOf(workspace.repository.gitConfig, requireBranch(worktree)).flatMap(
    (branch) => holderOf(workspace.worktrees, branch) ?? [],
  );
  const shipped: Shipped[] = [];
  for (const member of members) shipped.push(await ship(workspace, forge, member, options, ui));
  for (const each of shipped) {
    const links = shipped.map(
      ({ pull }, index) =>
        `${index + 1}. ${forge.sigil}${pull.number}${pull === each.pull ? ' (this one)' : ''}`,
    );
    const body =
      shipped.length > 1
        ? withSection(each.pull.body, 'stack', ['Part of a stack:', '', ...links].join('\n'), true)
        : undefined;
    const baseBranch = (await baseOf(workspace, each.worktree))?.name ?? each.pull.baseBranch;
    await forge.changePullRequest(each.pull, {
      body,
      baseBranch: baseBranch === each.pull.baseBranch ? undefined : baseBranch,
    });
    each.pull = { ...each.pull, baseBranch };
  }
  return shipped;
}
