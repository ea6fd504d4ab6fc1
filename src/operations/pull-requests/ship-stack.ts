import type { Forge } from '../../forge/forge.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { failAfter } from '../remote/remote.ts';
import type { Workspace } from '../repository/workspace.ts';
import { stackMembers } from '../stack/members.ts';
import type { Ui } from '../ui.ts';
import { fetchPulls } from './pull-requests.ts';
import { withSection } from './pull-text.ts';
import { hasLanded, type ShipOptions, type Shipped, ship } from './ship.ts';

/** Ships every branch of a stack, parents first, each against its parent and with links to the others. */
export async function shipStack(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  options: ShipOptions,
  ui: Ui,
): Promise<Shipped[]> {
  const members = await stackMembers(workspace, worktree);
  const shipped: Shipped[] = [];
  const { pulls } = await fetchPulls(workspace, forge, members);
  for (const member of members) {
    if (hasLanded(pulls[member.branch ?? ''], member)) ui.notice(`${member.label} has been merged already.`);
    else
      shipped.push(
        await ship(workspace, forge, member, { ...options, isOfStack: true }, ui).catch(
          failAfter('Shipped', shipped, ui),
        ),
      );
  }
  for (const each of shipped) {
    const links = shipped.map(
      ({ pull }, index) =>
        `${index + 1}. ${forge.sigil}${pull.number}${pull === each.pull ? ' (this one)' : ''}`,
    );
    const body =
      shipped.length > 1
        ? withSection(each.pull.body, 'stack', ['Part of a stack:', '', ...links].join('\n'), true)
        : undefined;
    if (body !== undefined && body !== each.pull.body) await forge.changePullRequest(each.pull, { body });
  }
  return shipped;
}
