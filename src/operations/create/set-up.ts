import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { advice } from '../../base/advice.ts';
import { explainError, LwtError } from '../../base/errors.ts';
import { fromUser } from '../../config/approved.ts';
import { mirrorSubmodules } from '../../git/submodules.ts';
import { readUncommitted } from '../../git/uncommitted.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { readEntry, saveEntry } from '../../storage/journal.ts';
import { approveHooks, type HookOptions, type Hooks, runHooks } from '../commands/hooks.ts';
import { exclusively } from '../journal/transaction.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { findSharedFiles, keepLinksIgnored, placeSharedFiles } from './share-files.ts';

export interface SetUpOptions extends HookOptions {
  /** The user's own, run after the init commands. */
  extraCommands?: readonly string[];
}

const INSTALL_COMMANDS = {
  'pnpm-lock.yaml': 'pnpm install --frozen-lockfile',
  'yarn.lock': 'yarn install',
  'bun.lock': 'bun install',
  'bun.lockb': 'bun install',
  'package-lock.json': 'npm ci',
  'uv.lock': 'uv sync',
  'poetry.lock': 'poetry install',
  'Pipfile.lock': 'pipenv sync',
  'Gemfile.lock': 'bundle install',
  'composer.lock': 'composer install',
  'mix.lock': 'mix deps.get',
  'Cargo.lock': 'cargo fetch',
  'go.sum': 'go mod download',
};

export async function approveSetUp(workspace: Workspace, options: SetUpOptions, ui: Ui): Promise<Hooks> {
  return [
    ...(await approveHooks(workspace, 'init_commands', options, ui)),
    ...(options.extraCommands ?? []).map(fromUser),
  ];
}

/** Shared files, submodules, then hooks. Safe to repeat. */
export async function setUpWorktree(
  workspace: Workspace,
  worktree: Worktree,
  hooks: Hooks,
  ui: Ui,
): Promise<void> {
  const source = mainPath(workspace);
  const hasSource =
    source !== worktree.path &&
    workspace.worktrees.some(({ path, isMissing }) => path === source && !isMissing);
  if (hasSource) {
    const shared = await findSharedFiles(workspace, source, worktree.path, ui);
    await placeSharedFiles(shared, source, worktree.path);
    await keepLinksIgnored(workspace, shared.links, source, worktree.path);
    await mirrorSubmodules(source, worktree.path, ui);
  }
  await runHooks(workspace, worktree, hooks, ui);
}

/** A failure keeps the worktree, and is returned rather than thrown. */
export async function setUpNewWorktree(
  workspace: Workspace,
  worktree: Worktree,
  hooks: Hooks,
  entryId: string,
  ui: Ui,
): Promise<LwtError | undefined> {
  const failure = await setUpWorktree(workspace, worktree, hooks, ui).then(() => undefined, explainError);
  const { repository } = workspace;
  // What setting up left behind is not the user's work, and must not stand in the way of undo.
  const changes = await readUncommitted(worktree.path).catch(() => undefined);
  await exclusively(repository, async () => {
    const entry = readEntry(repository.commonDir, entryId);
    const step = entry?.steps.find((each) => each.type === 'add-worktree');
    if (!entry || !step || (hooks.length === 0 && isDeepStrictEqual(step.changes, changes))) return;
    step.changes = changes ?? step.changes;
    if (hooks.length > 0) entry.notReversible.push('whatever the init commands did outside the worktree');
    saveEntry(repository.commonDir, entry);
  });
  if (!failure) return undefined;
  const hint = `The worktree is kept. ${advice('init', worktree.label)}`;
  return new LwtError(failure.code, `Setting up ${worktree.label} stopped: ${failure.message}`, {
    hint,
    details: failure.details,
  });
}

/** How to install a worktree's dependencies, going by its lockfile, where no hook is set to do it. */
export function suggestedInstall({ config }: Workspace, { path }: Worktree): string | undefined {
  const hasHooks =
    config.settings.init_commands.length + (config.repositoryFile?.commands.init_commands.length ?? 0) > 0;
  const isInstalled = existsSync(join(path, 'node_modules'));
  return hasHooks || isInstalled
    ? undefined
    : Object.entries(INSTALL_COMMANDS).find(([file]) => existsSync(join(path, file)))?.[1];
}
