import { isCancelled, LwtError } from '../../base/errors.ts';
import { type Approved, fromUser } from '../../config/approved.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { commandFailure, shellArgv } from '../../launchers/shell.ts';
import { capture } from '../../system/process.ts';
import { linkTopFiles } from '../create/share-files.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { approveFromRepository } from './trust.ts';
import { type Variables, worktreeVariables } from './variables.ts';

export type Hooks = Approved<string>[];

export interface HookOptions {
  skipsHooks?: boolean;
  /** Trust the repository's `.wt` without asking. */
  trusts?: boolean;
}

export const SCRIPT_TIMEOUT_MS = 30_000;

/** The user's commands, then the repository's if they may run. */
export async function approveHooks(
  workspace: Workspace,
  kind: 'init_commands' | 'terminate_commands',
  { skipsHooks, trusts }: HookOptions,
  ui: Ui,
): Promise<Hooks> {
  if (skipsHooks) return [];
  const { settings, repositoryFile } = workspace.config;
  const theirs = repositoryFile?.commands[kind] ?? [];
  const approved = theirs.length > 0 ? await approveFromRepository(workspace, theirs, ui, trusts) : [];
  return [...fromUser(settings[kind]), ...(approved ?? [])];
}

/** One after another, to the end of each; the first failure stops the rest. */
export async function runHooks(
  workspace: Workspace,
  worktree: Worktree,
  hooks: Hooks,
  ui: Ui,
  timeoutMs?: number,
): Promise<void> {
  if (hooks.length === 0) return;
  const env = await worktreeVariables(workspace, worktree);
  for (const command of hooks) {
    ui.progress(command.split('\n')[0] ?? '');
    let output = `$ ${command}\n`;
    ui.output(output);
    if (command.trim() === 'link_topsymlinks') {
      await linkTopFiles(workspace, worktree, ui);
      continue;
    }
    const onOutput = (text: string): void => {
      output = (output + text).slice(-200_000);
      ui.output(text);
    };
    const { exitCode } = await capture(shellArgv(command), {
      cwd: worktree.path,
      env,
      signal: ui.signal,
      timeoutMs,
      onOutput,
    });
    if (exitCode !== 0) throw commandFailure(command, exitCode, output);
  }
}

/** What a helper script prints for `input`. Empty, with a notice, when it fails or takes over 30 s. */
export async function askScript(
  script: string,
  input: string | Buffer,
  place: { cwd: string; env?: Variables },
  ui: Ui,
): Promise<string> {
  if (script.trim() === '') return '';
  ui.progress(`Running ${script.split('\n')[0]}`);
  try {
    const { exitCode, stdout, stderr } = await capture(shellArgv(fromUser(script)), {
      ...place,
      input,
      signal: ui.signal,
      timeoutMs: SCRIPT_TIMEOUT_MS,
    });
    if (exitCode !== 0) throw commandFailure(script, exitCode, stderr);
    return stdout.trim();
  } catch (error) {
    if (isCancelled(error) || !(error instanceof LwtError)) throw error;
    ui.notice(`A script gave no answer: ${error.message}`);
    return '';
  }
}

export function firstLine(text: string): string {
  return text.split('\n')[0]?.trim() ?? '';
}
