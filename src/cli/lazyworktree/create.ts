import { basename } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { absolutePath, realPath } from '../../base/paths.ts';
import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import type { PullRequest } from '../../forge/forge.ts';
import { idOf } from '../../forge/tracker.ts';
import { count } from '../../format/words.ts';
import { readBranches } from '../../git/branches.ts';
import { readRef } from '../../git/refs.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { currentWorktree } from '../../git/worktrees.ts';
import { commandFailure } from '../../launchers/shell.ts';
import { worktreeVariables } from '../../operations/commands/variables.ts';
import { fetchBranchesNamed } from '../../operations/create/ask-remotes.ts';
import type { Created, CreateRequest } from '../../operations/create/create.ts';
import { createWorktree } from '../../operations/create/create.ts';
import { checkOutInPlace } from '../../operations/create/in-place.ts';
import { inventName } from '../../operations/create/name-suggestions.ts';
import { AlreadyCheckedOut } from '../../operations/create/plan-creation.ts';
import { resetWorktree } from '../../operations/history/reset.ts';
import { trackerOf } from '../../operations/issues/issues.ts';
import { forgeOf } from '../../operations/pull-requests/pull-requests.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import type { Ui } from '../../operations/ui.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { annotate, parseTags } from '../../operations/worktrees/notes.ts';
import { writeAtomically } from '../../storage/atomic-write.ts';
import type { Metadata } from '../../storage/metadata.ts';
import { runAttached } from '../../system/process.ts';
import type { Invocation, OptionSpec } from '../command.ts';
import { longFlag, refuseTogether } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { createRequest } from '../commands/create.ts';
import { readNoteFile } from '../commands/note.ts';
import { creationResult } from '../creation.ts';
import { openWorkspace } from '../open.ts';
import { printMessage } from '../output.ts';
import { chooseTicket } from './choose.ts';
import type { Translation } from './translation.ts';
import { SILENT, spelling, withOptions } from './translation.ts';

const OPTIONS: OptionSpec[] = [
  { flags: '--generate', description: 'Make the name up' },
  {
    flags: '--exec-mode <mode>',
    description: 'How --exec is run',
    complete: ['direct', 'shell', 'login-shell'],
  },
  { flags: '--output-selection <file>', description: 'Write the path to this file' },
  { flags: '--description <text>', description: 'Set its description' },
  { flags: '--tags <tags>', description: 'Set its tags, separated by commas' },
  { flags: '--note <text>', description: 'Set its note' },
  { flags: '--note-file <file>', description: 'Take its note from this file; - is stdin' },
  { flags: '-I, --from-issue-interactive', description: 'Choose an open issue' },
  { flags: '-P, --from-pr-interactive', description: 'Choose an open pull request' },
  { flags: '-q, --query <text>', description: 'Narrow that choice' },
  { flags: '-N, --no-workspace', description: 'Check the branch out here, and make no worktree' },
  {
    flags: '-U, --update-on-existing',
    description: 'If the worktree exists and is clean, reset it to its source',
  },
  { flags: '--branch <ref>', description: 'As --from-branch' },
];
const TICKET_OPTIONS = ['from-pr', 'from-issue', 'from-pr-interactive', 'from-issue-interactive'];

export const create: Translation = {
  options: [...OPTIONS, spelling('-x <command>', 'exec'), SILENT],
  async run(invocation, native) {
    const { has, value } = invocation;
    if (!isStartedAsLazyWorktree() && !OPTIONS.some((option) => has(longFlag(option).slice(2))))
      return native(invocation);
    refuseNonsense(invocation);
    const metadata = await labelsFrom(invocation);
    const workspace = await openWorkspace(invocation, 'change');
    const ui = commandLineUi();
    const runsExecItself =
      isStartedAsLazyWorktree() || has('exec-mode') || has('no-workspace') || has('update-on-existing');
    const request = await createRequest(
      await inOwnTerms(withOptions(invocation, runsExecItself ? { exec: undefined } : {}), workspace, ui),
      workspace,
      ui,
    );
    const made = has('no-workspace')
      ? {
          worktree: await checkOutInPlace(
            workspace,
            findWorktree(workspace.worktrees, undefined),
            request,
            ui,
          ),
          operationId: '',
        }
      : await createOrUpdate(workspace, request, has('update-on-existing'), ui);
    if (Object.keys(metadata).length > 0) await annotate(workspace, made.worktree, metadata);
    const result = await creationResult(invocation, workspace, made, ui);
    if (runsExecItself && !result.exitCode)
      for (const command of invocation.values('exec'))
        await runExec(command, value('exec-mode'), workspace, made.worktree);
    const file = value('output-selection');
    if (file) writeAtomically(realPath(absolutePath(file)), `${made.worktree.path}\n`);
    return file ? { ...result, text: undefined } : result;
  },
};

function refuseNonsense(invocation: Invocation): void {
  const { has, args } = invocation;
  refuseTogether(invocation, ...TICKET_OPTIONS);
  refuseTogether(invocation, 'no-workspace', 'with-change', 'update-on-existing');
  const problem =
    (has('query') &&
      !has('from-pr-interactive') &&
      !has('from-issue-interactive') &&
      '--query needs -P or -I') ||
    (has('no-workspace') && !TICKET_OPTIONS.some(has) && '--no-workspace needs a pull request or an issue') ||
    (has('generate') && args.length > 0 && '--generate and a name exclude each other');
  if (problem) throw new LwtError('usage', problem, { hint: 'See lwt describe create.' });
}

async function labelsFrom({ value }: Invocation): Promise<Metadata> {
  const [file, tags] = [value('note-file'), value('tags')];
  const note = file === undefined ? value('note') : await readNoteFile(file);
  const labels = { note: note?.trim(), description: value('description'), tags: tags && parseTags(tags) };
  return Object.fromEntries(Object.entries(labels).filter(([, given]) => given));
}

/** The same request as lwt's own options, with the choice of a ticket made and a name made up. */
async function inOwnTerms(invocation: Invocation, workspace: Workspace, ui: Ui): Promise<Invocation> {
  const { has, value, args } = invocation;
  const from = value('branch') ?? value('from-branch');
  const options: Record<string, string[] | undefined> = { 'from-branch': from ? [from] : undefined };
  for (const kind of ['from-pr', 'from-issue'].filter((each) => has(`${each}-interactive`))) {
    const open = await (kind === 'from-pr'
      ? (await forgeOf(workspace, ui.signal)).openPullRequests()
      : (await trackerOf(workspace, ui.signal)).openIssues());
    options[kind] = [idOf(await chooseTicket(open, value('query') ?? '', ui))];
  }
  const isNameless =
    args.length === 0 &&
    !['track', 'path', ...TICKET_OPTIONS].some(has) &&
    (has('generate') || !has('with-change'));
  const base = from ?? currentWorktree(workspace.worktrees)?.branch ?? '';
  return {
    ...withOptions(invocation, options),
    args: isNameless ? [inventName(base, await readBranches(workspace.repository))] : args,
  };
}

async function createOrUpdate(
  workspace: Workspace,
  request: CreateRequest,
  mayUpdate: boolean,
  ui: Ui,
): Promise<Created> {
  try {
    return await createWorktree(workspace, request, ui);
  } catch (error) {
    if (!mayUpdate || !(error instanceof AlreadyCheckedOut) || error.worktree.isMain) throw error;
    const { ticket, type } = request.source ?? {};
    const existing = { worktree: error.worktree, operationId: '' };
    // An issue has no commits to catch up with.
    if (type === 'issue') return existing;
    if (isDirty(await readStatus(error.worktree.path)))
      throw new LwtError('refused', `${error.worktree.label} has uncommitted changes`, {
        hint: 'Commit or discard them first.',
      });
    const base = request.from ?? request.origin?.branch ?? 'HEAD';
    if (type !== 'pr') await fetchBranchesNamed(workspace, [base], ui);
    const remote = `refs/remotes/origin/${base}`;
    const to =
      type === 'pr'
        ? (ticket as PullRequest).headCommit
        : (await readRef(workspace.repository, remote))
          ? remote
          : base;
    const { dropped } = await resetWorktree(workspace, error.worktree, { to }, ui);
    printMessage(
      `${error.worktree.label} was there already, and is now at its source, without ${count(dropped, 'commit')}. lwt undo reverses this.`,
    );
    return existing;
  }
}

/** In the user's own shell. Its output goes to stderr, as stdout has the path. */
async function runExec(
  command: string,
  mode: string | undefined,
  workspace: Workspace,
  worktree: Worktree,
): Promise<void> {
  const shell = process.env.SHELL || 'bash';
  const flags =
    mode === 'shell'
      ? '-c'
      : process.stdin.isTTY
        ? ({ zsh: '-ilc', bash: '-ic' }[basename(shell)] ?? '-lc')
        : '-lc';
  const [program = '', ...words] = mode === 'direct' ? command.trim().split(/\s+/) : [shell, flags, command];
  const { exitCode } = await runAttached([program, ...words], {
    cwd: worktree.path,
    env: await worktreeVariables(workspace, worktree),
    output: 2,
  });
  if (exitCode !== 0) throw commandFailure(command, exitCode);
}
