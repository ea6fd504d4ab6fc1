import { basename, dirname } from 'node:path';
import { fromUser } from '../../config/approved.ts';
import type { Settings } from '../../config/schema.ts';
import { shortId } from '../../format/words.ts';
import { readBranches } from '../../git/branches.ts';
import { isDirty } from '../../git/status.ts';
import { branchOf, holderOf } from '../../git/worktrees.ts';
import { shellArgv } from '../../launchers/shell.ts';
import { askScript, firstLine, SCRIPT_TIMEOUT_MS } from '../../operations/commands/ask-script.ts';
import { plainCommand } from '../../operations/commands/command-table.ts';
import { runHooks } from '../../operations/commands/hooks.ts';
import { runCustomCommand } from '../../operations/commands/run-command.ts';
import { suggestNameForChanges } from '../../operations/create/name-suggestions.ts';
import { mainPath } from '../../operations/repository/main-worktree.ts';
import type { MenuItem } from '../../store/dialog-specs.ts';
import { askText, chooseFromMenu, pick } from '../../store/dialogs.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktree, selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { runAttached } from '../../system/process.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsForge, needsTracker } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { askPath } from '../worktrees/relocate.ts';
import { create, nameAndCreate } from './create.ts';
import { createFromIssue, createFromPull } from './create-from-forge.ts';
import { pickBase, pickCommit, pickRemoteBranch } from './pick-start.ts';

type Flow = (context: ActionContext) => Promise<unknown>;

export const createActions: Action[] = [
  {
    id: 'worktree-create',
    title: 'Create a worktree',
    scope: 'worktrees',
    keys: ['c'],
    hint: 'create',
    run: async (context) =>
      (await chooseFromMenu({ title: 'Create a worktree', items: menuItems(context.state) }))?.(context),
  },
  {
    id: 'worktree-create-from-changes',
    title: 'Create from changes: move them to a new worktree',
    scope: 'global',
    keys: [],
    whyDisabled: (state) => (hasChanges(state) ? undefined : 'It has no uncommitted changes'),
    run: fromChanges,
  },
  entry('worktree-create-from-current', 'Create from the current branch', (context) =>
    fromBase(context, currentBase(context.state), true),
  ),
  entry('worktree-create-from-branch', 'Create from a branch, tag or ref', fromRef),
  entry('worktree-create-from-commit', 'Create from a commit', fromCommit),
  entry('worktree-create-freeform', 'Create from a ref that you type', async (context) =>
    fromBase(context, (await askText({ title: 'Start from' }))?.trim()),
  ),
  {
    ...entry('worktree-create-from-pr', 'Create from a pull request', createFromPull),
    whyDisabled: needsForge,
  },
  {
    ...entry('worktree-create-from-issue', 'Create from an issue', createFromIssue),
    whyDisabled: needsTracker,
  },
];

/** One entry of the menu, for the palette or a key of the user's. */
function entry(id: string, title: string, run: Flow): Action {
  return { id, title, scope: 'global', keys: [], run };
}

function currentBase(state: AppState): string | undefined {
  const selected = selectedWorktree(state);
  return selected?.head ? (selected.branch ?? shortId(selected.head)) : state.base?.name;
}

function menuItems(state: AppState): MenuItem<Flow>[] {
  const { base_branch, custom_create_menus } = currentWorkspace().config.settings;
  const bases = [...new Set([base_branch, currentBase(state) ?? ''])].filter(Boolean);
  const items: (MenuItem<Flow> | false)[] = [
    ...bases.map((from, index) => ({
      label: `New branch from ${from}`,
      key: index ? 'h' : 'n',
      value: (context: ActionContext) => fromBase(context, from, true),
    })),
    hasChanges(state) && { label: '…taking the uncommitted changes along', key: 'w', value: fromChanges },
    {
      label: 'New branch from a branch, tag or ref…',
      key: 'b',
      value: fromRef,
    },
    {
      label: 'New branch from a commit…',
      key: 'c',
      value: fromCommit,
    },
    { label: 'Check out an existing branch…', key: 'e', value: fromExisting },
    { label: 'Track a remote branch, under any name…', key: 't', value: tracking },
    { label: 'In a folder of your choice…', key: 'f', value: atPath },
    { label: 'Detached, with no branch…', key: 'd', value: detached },
    !needsForge(state) && { label: 'From a pull request…', key: 'p', value: createFromPull },
    !needsTracker(state) && { label: 'From an issue…', key: 'i', value: createFromIssue },
    ...custom_create_menus.map((menu, index) => ({
      label: menu.label,
      detail: menu.description,
      key: index < 9 ? String(index + 1) : undefined,
      value: (context: ActionContext) => fromCustomMenu(context, menu),
    })),
  ];
  return items.filter((item) => item !== false);
}

function hasChanges(state: AppState): boolean {
  const status = selectedWorktreeRow(state)?.status;
  return status !== undefined && isDirty(status);
}

async function fromBase(
  context: ActionContext,
  from: string | undefined,
  isBaseTentative = false,
): Promise<unknown> {
  return (
    from &&
    nameAndCreate(
      context,
      `New branch from ${from.replace(/^refs\/\w+\/|(?<=^[0-9a-f]{7})[0-9a-f]{33,}$/, '')}`,
      { from, isBaseTentative },
    )
  );
}

async function fromRef(context: ActionContext): Promise<unknown> {
  return fromBase(context, await pickBase('Start from'));
}

async function fromCommit(context: ActionContext): Promise<unknown> {
  return fromBase(context, await pickCommit(context.state));
}

async function tracking(context: ActionContext): Promise<unknown> {
  const track = await pickRemoteBranch('Track');
  return (
    track && nameAndCreate(context, `Local name for ${track}`, { track, name: track.replace(/^[^/]+\//, '') })
  );
}

async function atPath(context: ActionContext): Promise<unknown> {
  const path = await askPath('Folder of the new worktree', `${dirname(mainPath(currentWorkspace()))}/`);
  return path && nameAndCreate(context, 'Its branch, new or existing', { path, name: basename(path) });
}

async function fromChanges(context: ActionContext): Promise<unknown> {
  const source = chosenWorktree(context.state);
  const name = await runTask(context, 'Finding a name', (workspace, ui) =>
    suggestNameForChanges(workspace, source, ui),
  );
  return nameAndCreate(context, `Move the changes of ${branchOf(source) ?? source.label} to`, {
    name,
    carriesChanges: true,
  });
}

async function detached(context: ActionContext): Promise<unknown> {
  const from = await pickBase('Check out, detached');
  return (
    from &&
    nameAndCreate(context, 'Name its folder', {
      from,
      isDetached: true,
      name: from.replace(/^refs\/\w+\//, ''),
    })
  );
}

async function fromExisting(context: ActionContext): Promise<unknown> {
  const { repository, worktrees } = currentWorkspace();
  const branches = [...(await readBranches(repository)).values()].filter(
    ({ symbolicTarget }) => !symbolicTarget,
  );
  const tracked = new Set(branches.map(({ upstreamRef }) => upstreamRef));
  const items = branches
    .filter(({ ref }) => !tracked.has(ref))
    .map(({ name, isRemote }) => {
      const holder = holderOf(worktrees, name);
      return { label: name, detail: holder ? `in ${holder.label}` : isRemote ? 'remote' : '', value: name };
    });
  const name = await pick({ title: 'Check out', items });
  return name && create(context, { name });
}

async function fromCustomMenu(
  context: ActionContext,
  menu: Settings['custom_create_menus'][number],
): Promise<void> {
  const from = await pickBase(`${menu.label}: start from`);
  if (!from) return;
  const answer = await runTask(context, menu.label, async (workspace, ui) => {
    const cwd = mainPath(workspace);
    if (!menu.interactive || !ui.terminal) return askScript(menu.command, '', { cwd }, ui);
    return (
      await ui.terminal.lend((output) =>
        runAttached(shellArgv(fromUser(menu.command)), { cwd, output, capturesStdout: true }),
      )
    ).stdout;
  });
  const worktree = await nameAndCreate(context, menu.label, { from, name: firstLine(answer.trim()) });
  if (!worktree || !menu.post_command) return;
  await runTask(context, menu.label, async (workspace, ui) => {
    if (menu.post_interactive)
      await runCustomCommand(workspace, worktree, fromUser(plainCommand(menu.post_command)), ui);
    else
      await runHooks(workspace, worktree, [fromUser(menu.post_command)], ui, {
        timeoutMs: SCRIPT_TIMEOUT_MS,
      });
  });
}
