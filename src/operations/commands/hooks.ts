import { explainError, isCancelled } from '../../base/errors.ts';
import { type Approved, fromUser } from '../../config/approved.ts';
import type { HookKind } from '../../config/hook-kinds.ts';
import type { Hook } from '../../config/hook-schema.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { commandFailure, loginShellArgv } from '../../launchers/shell.ts';
import { newJobPath, noteJobEnded, noteJobStarted } from '../../storage/jobs.ts';
import { capture, startDetached } from '../../system/process.ts';
import { linkTopFiles } from '../create/share-files.ts';
import { findMainWorktree } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { firstLine } from './ask-script.ts';
import { approveFromRepository } from './trust.ts';
import type { Source } from './variables.ts';
import { type Variables, worktreeVariables } from './variables.ts';

export type Hooks = Approved<Hook>[];

export interface HookOptions {
  skipsHooks?: boolean;
  /** Trust the repository's `.wt` without asking. */
  trusts?: boolean;
}

/** The user's commands, then the repository's if they may run. */
export async function approveHooks(
  workspace: Workspace,
  kind: HookKind,
  { skipsHooks, trusts }: HookOptions,
  ui: Ui,
): Promise<Hooks> {
  if (skipsHooks) return [];
  const { settings, repositoryFile } = workspace.config;
  const theirs = repositoryFile?.commands[kind] ?? [];
  const approved = theirs.length > 0 ? await approveFromRepository(workspace, theirs, ui, trusts) : [];
  return [...fromUser(settings[kind]), ...(approved ?? [])];
}

export interface HookRun {
  /** Names the logs. A baseline's output is always kept. */
  kind?: HookKind;
  source?: Source;
  timeoutMs?: number;
}

/** One that is yet to be made, or has gone. Its hooks run in the main worktree. */
interface AbsentWorktree {
  variables: Variables;
}

const IN_BACKGROUND = '"$@" >"$0.log" 2>&1; echo $? >"$0.state"';

/** One after another. The first failure stops the rest, unless that hook is allowed to fail. */
export async function runHooks(
  workspace: Workspace,
  subject: Worktree | AbsentWorktree,
  hooks: Hooks,
  ui: Ui,
  run: HookRun = {},
): Promise<void> {
  if (hooks.length === 0) return;
  const { kind = 'init_commands', source, timeoutMs } = run;
  const host = 'variables' in subject ? mainHost(workspace) : subject;
  const place = {
    cwd: host.path,
    env: 'variables' in subject ? subject.variables : await worktreeVariables(workspace, subject, source),
  };
  for (const [position, hook] of hooks.entries()) {
    const {
      command,
      background: wantsBackground = false,
      allow_failure = false,
    } = typeof hook === 'string' ? { command: hook } : hook;
    // A gate has to wait for its answer.
    const background = wantsBackground && kind !== 'pre_absorb_commands';
    const job =
      (background || kind === 'baseline_commands') &&
      newJobPath(host.adminDir, `${kind.replace('_commands', '')}-${position + 1}`);
    ui.progress(firstLine(command));
    let output = `$ ${command}\n`;
    if (!background) ui.output(output);
    if (command.trim() === 'link_topsymlinks') {
      if (!('variables' in subject)) await linkTopFiles(workspace, subject, ui);
      continue;
    }
    const argv = await loginShellArgv(command, place.cwd);
    if (job && background) {
      noteJobStarted(job, (await startDetached(['/bin/sh', '-c', IN_BACKGROUND, job, ...argv], place)) ?? 0);
      continue;
    }
    const onOutput = (text: string): void => {
      output = (output + text).slice(-200_000);
      ui.output(text);
    };
    const { exitCode } = await capture(argv, { ...place, signal: ui.signal, timeoutMs, onOutput });
    if (job) noteJobEnded(job, exitCode, output);
    if (exitCode === 0) continue;
    const failure = commandFailure(command, exitCode, output);
    if (!allow_failure) throw failure;
    ui.notice(`${failure.message}, which it is allowed to.`);
  }
}

/** For hooks that follow something that is done already, and that their failure cannot take back. */
export async function runHooksOrWarn(...args: Parameters<typeof runHooks>): Promise<void> {
  const [, , , ui, { kind = 'init_commands' } = {}] = args;
  await runHooks(...args).catch((error: unknown) => {
    if (isCancelled(error)) throw error;
    ui.notice(`${kind}: ${explainError(error).message}.`);
  });
}

function mainHost(workspace: Workspace): Pick<Worktree, 'path' | 'adminDir'> {
  const main = findMainWorktree(workspace);
  return main && !main.isMissing
    ? main
    : { path: workspace.repository.root, adminDir: workspace.repository.commonDir };
}
