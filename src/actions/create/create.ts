import { explainError } from '../../base/errors.ts';
import { abbreviateHome } from '../../base/paths.ts';
import { fromUser } from '../../config/approved.ts';
import { type Branches, isBranchName, readBranches } from '../../git/branches.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { runHooks } from '../../operations/commands/hooks.ts';
import { type CreateRequest, createWorktree } from '../../operations/create/create.ts';
import { offerEnvFiles } from '../../operations/create/offer-env-files.ts';
import { AlreadyCheckedOut, AmbiguousRemote, planCreation } from '../../operations/create/plan-creation.ts';
import { suggestedInstall } from '../../operations/create/set-up.ts';
import { worktreeHome } from '../../operations/create/worktree-home.ts';
import type { PromptSpec } from '../../store/dialog-specs.ts';
import { askText } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { selectWorktree } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import { type Line, MUTED, span } from '../../terminal/line.ts';
import type { ActionContext } from '../machinery/action.ts';
import { confirm, showFailure } from '../machinery/confirm.ts';
import { runTask } from '../machinery/task.ts';

export type Draft = Omit<CreateRequest, 'name' | 'origin'> & { name?: string };

/** Asks for the name, showing the branch and path that it would give, then creates the worktree. */
export async function nameAndCreate(
  context: ActionContext,
  title: string,
  draft: Draft,
): Promise<Worktree | undefined> {
  const branches = await readBranches(currentWorkspace().repository);
  const suggestions = [...branches.values()].filter(({ isRemote }) => !isRemote).map(({ name }) => name);
  const name = await askText({ title, initial: draft.name, suggestions, review: previewer(branches, draft) });
  return name === undefined ? undefined : create(context, { ...draft, name });
}

export async function create(
  context: ActionContext,
  draft: Draft & { name: string },
): Promise<Worktree | undefined> {
  const request = { ...draft, origin: selectedWorktree(context.state) };
  try {
    const { worktree, setUpFailure } = await runTask(context, `Creating ${draft.name}`, (workspace, ui) =>
      createWorktree(workspace, request, ui),
    );
    selectWorktree(worktree.id);
    if (setUpFailure) await showFailure('Setting up failed', setUpFailure);
    else say('success', `Created ${abbreviateHome(worktree.path)}`);
    await runTask(context, 'Copying', (workspace, ui) => offerEnvFiles(workspace, worktree, ui), {
      changesNothing: true,
    });
    await offerInstall(context, worktree);
    return worktree;
  } catch (error) {
    if (!(error instanceof AlreadyCheckedOut)) throw error;
    if (await confirm('Already checked out', [error.message], `Go to ${error.worktree.label}`))
      selectWorktree(error.worktree.id);
    return undefined;
  }
}

export function previewLines(branch: string, path: string): Line[] {
  return [
    [span('Branch  ', MUTED), span(branch, { color: 'info' })],
    [span('Path    ', MUTED), span(abbreviateHome(path))],
  ];
}

function previewer(branches: Branches, draft: Draft): PromptSpec['review'] {
  const workspace = currentWorkspace();
  const home = worktreeHome(workspace);
  return (name) => {
    if (name.trim() === '') return { lines: previewLines('…', `${home}/…`), problem: '' };
    try {
      // A branch to track may be one that is yet to be fetched.
      const track = draft.track && isBranchName(branches, draft.track) ? draft.track : undefined;
      const { branch, path, existing, tracks } = planCreation(
        workspace,
        branches,
        { ...draft, track, name },
        home,
      );
      const note = existing ? ' (existing)' : tracks ? ` (tracks ${tracks.branch.name})` : '';
      return { lines: previewLines(branch === null ? 'none (detached)' : branch + note, path) };
    } catch (error) {
      // Submitting these leads to a question, so they do not block.
      if (error instanceof AlreadyCheckedOut || error instanceof AmbiguousRemote)
        return { lines: [[span(error.message, { color: 'warning' })]] };
      return { problem: explainError(error).message };
    }
  };
}

async function offerInstall(context: ActionContext, worktree: Worktree): Promise<void> {
  const command = suggestedInstall(currentWorkspace(), worktree);
  const lines = ['Its lockfile shows how. Set auto_install to have it done every time.'];
  if (!command || !(await confirm('Install its dependencies?', lines, `Run ${command}`, true))) return;
  await runTask(context, command, (workspace, ui) => runHooks(workspace, worktree, [fromUser(command)], ui));
  say('success', `${command} has finished`);
}
