import { basename } from 'node:path';
import { explainError, isCancelled } from '../../base/errors.ts';
import { warn } from '../../base/warnings.ts';
import { countOfPruned, removalSummary, trashNote } from '../../format/outcomes.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { fetchAll } from '../../operations/remote/remote.ts';
import type { PruneVerdict } from '../../operations/remove/prune.ts';
import { planPrune, prune, SWEEPS } from '../../operations/remove/prune.ts';
import type { Removed } from '../../operations/remove/remove.ts';
import type { Ui } from '../../operations/ui.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandResult, CommandSpec, Invocation } from '../command.ts';
import { HOOK_OPTIONS, hookOptions } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { confirm, YES_OPTION } from '../confirm.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'prune',
  aliases: ['cleanup'],
  summary: 'Remove merged worktrees and stale records',
  options: [
    { flags: '-n, --dry-run', description: 'Only say what would go, and why the rest stays' },
    { flags: '--unchanged', description: 'Also every worktree with no uncommitted change; its branch stays' },
    { flags: '--gone', description: 'Fetch, and also those whose upstream is gone; their branches stay' },
    { flags: '--branches', description: 'Also merged branches that have no worktree' },
    { flags: '--folders', description: 'Also folders among the worktrees that git does not know' },
    YES_OPTION,
    ...HOOK_OPTIONS,
  ],
  examples: ['lwt prune --dry-run', 'lwt prune --yes', 'lwt prune --gone'],
  run: (invocation) =>
    runPrune(invocation, async (going, lines, ui) => {
      await confirm(invocation, ui, `Remove ${countOfPruned(going)}?`, lines);
      return going;
    }),
};

export async function runPrune(
  invocation: Invocation,
  choose: (going: PruneVerdict[], lines: string[], ui: Ui) => Promise<PruneVerdict[]>,
): Promise<CommandResult> {
  const isDryRun = invocation.has('dry-run');
  const workspace = await openWorkspace(invocation, isDryRun ? 'read' : 'change');
  const ui = commandLineUi();
  if (invocation.has('gone') && !workspace.config.isOffline)
    await fetchAll(workspace, ui).catch((error: unknown) =>
      isCancelled(error)
        ? Promise.reject(error)
        : warn(`${explainError(error).message}. lwt goes by the last fetch.`),
    );
  const verdicts = await planPrune(workspace, ui, SWEEPS.filter(invocation.has));
  const [going, staying] = [verdicts.filter(({ goes }) => goes), verdicts.filter(({ goes }) => !goes)];
  const kept = staying.map(({ worktree, label, reason }) => ({ name: worktree?.name ?? label, reason }));
  const lines = [
    ...going.map(({ label, reason }) => `remove  ${label}: ${reason}`),
    ...staying.map(({ label, reason }) => `keep    ${label} ${reason}`),
  ].map(sanitize);
  if (isDryRun || going.length === 0)
    return {
      json: { items: going.map((each) => itemJson(each)), kept },
      text: [...lines, ...(going.length === 0 ? ['Nothing to prune.'] : [])].join('\n'),
    };

  const chosen = await choose(going, lines, ui);
  if (chosen.length === 0) return { json: { items: [], kept }, note: 'Nothing was removed.' };
  const removed = await prune(workspace, chosen, hookOptions(invocation), ui);
  const others = chosen
    .filter(({ worktree }) => !worktree)
    .map(({ label, branch }) => `Removed the ${branch ? 'branch' : 'folder'} ${label}.`);
  return {
    json: { items: chosen.map((each) => itemJson(each, removed)), kept },
    text: [...removed.map(removalSummary), ...others].map(sanitize).join('\n'),
    note: `lwt undo brings ${chosen.length > 1 ? 'them' : 'it'} back. ${trashNote(workspace.config.settings.trash_days)}`,
  };
}

function itemJson(
  { worktree, branch, folder, label, reason, source }: PruneVerdict,
  removed?: Removed[],
): object {
  return {
    ...(worktree
      ? worktreeIdentityJson(worktree)
      : { name: basename(label), path: folder ?? null, branch: branch?.name ?? null }),
    kind: worktree ? 'worktree' : branch ? 'branch' : 'orphan',
    reason,
    source: source ?? null,
    branch_deleted:
      removed &&
      (branch !== undefined ||
        removed.some((each) => each.worktree.id === worktree?.id && each.isBranchDeleted)),
  };
}
