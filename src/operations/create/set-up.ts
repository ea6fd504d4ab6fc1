import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { advice } from '../../base/advice.ts';
import { explainError, LwtError } from '../../base/errors.ts';
import { fromUser } from '../../config/approved.ts';
import { configValue } from '../../git/config.ts';
import { mirrorSubmodules } from '../../git/submodules.ts';
import { readUncommitted } from '../../git/uncommitted.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { forgetJobs } from '../../storage/jobs.ts';
import { readEntry, saveEntry } from '../../storage/journal.ts';
import { hasHappened, noteHappened } from '../../storage/once.ts';
import { approveHooks, type HookOptions, type Hooks, runHooks, runHooksOrWarn } from '../commands/hooks.ts';
import { approveFromRepository } from '../commands/trust.ts';
import type { Source } from '../commands/variables.ts';
import { exclusively } from '../journal/transaction.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { findSharedFiles, keepLinksIgnored, placeSharedFiles } from './share-files.ts';

export interface SetUpOptions extends HookOptions {
  /** The user's own, run after the init commands. */
  extraCommands?: readonly string[];
  source?: Source;
  /** Its files are a stranger's, so nothing that would run them is started unasked. */
  isForeign?: boolean;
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

/** What may run in a new worktree. */
export interface SetUp {
  installs: boolean;
  hooks: Hooks;
  baseline: Hooks;
  source?: Source;
}

export async function approveSetUp(workspace: Workspace, options: SetUpOptions, ui: Ui): Promise<SetUp> {
  const { settings, repositoryFile } = workspace.config;
  const hooks = [
    ...(await approveHooks(workspace, 'init_commands', options, ui)),
    ...(options.extraCommands ?? []).map(fromUser),
  ];
  const baseline = await approveHooks(workspace, 'baseline_commands', options, ui);
  const installs =
    !options.skipsHooks &&
    ((settings.auto_install && settings.trust_mode !== 'never') ||
      Boolean(
        repositoryFile?.commands.auto_install &&
          (await approveFromRepository(workspace, true, ui, options.trusts)),
      ));
  if (!options.isForeign || !(installs || baseline.length > 0))
    return { installs, hooks, baseline, source: options.source };
  ui.notice(
    `The install and the baseline were skipped, as they would run a fork's code. Read it, then set it up again.`,
  );
  return { installs: false, hooks, baseline: [], source: options.source };
}

/** Shared files, submodules, the install, hooks, then the baseline. Safe to repeat. */
export async function setUpWorktree(
  workspace: Workspace,
  worktree: Worktree,
  { installs, hooks, baseline, source: madeFrom }: SetUp,
  ui: Ui,
): Promise<void> {
  await shareInto(workspace, worktree, ui);
  forgetJobs(worktree.adminDir);
  const install = installs ? installCommand(worktree) : undefined;
  await runHooks(workspace, worktree, [...(install ? [fromUser(install)] : []), ...hooks], ui, {
    source: madeFrom,
  });
  await runHooksOrWarn(workspace, worktree, baseline, ui, { kind: 'baseline_commands', source: madeFrom });
  await warnOfMissingGitHooks(workspace, worktree, ui);
}

/** The main worktree's shared files and submodules. With `linksNothing`, what would be linked is copied. */
export async function shareInto(
  workspace: Workspace,
  { path: target }: Worktree,
  ui: Ui,
  linksNothing = false,
): Promise<void> {
  const source = mainPath(workspace);
  if (source === target || !workspace.worktrees.some(({ path, isMissing }) => path === source && !isMissing))
    return;
  const shared = await findSharedFiles(workspace, source, target, ui);
  await placeSharedFiles(shared, source, target, linksNothing);
  if (!linksNothing) await keepLinksIgnored(workspace, shared.links, source, target);
  await mirrorSubmodules(source, target, ui);
}

/** husky's folder is ignored by git, so a new worktree has none until the install has run, and commits go unchecked. */
async function warnOfMissingGitHooks({ repository }: Workspace, worktree: Worktree, ui: Ui): Promise<void> {
  const folder = configValue(repository.gitConfig, 'core.hookspath');
  if (
    !folder ||
    /^[/~]/.test(folder) ||
    existsSync(join(worktree.path, folder)) ||
    hasHappened(repository.commonDir, 'hooks-path')
  )
    return;
  ui.notice(
    `core.hooksPath names ${folder}, which ${worktree.label} lacks, so git runs no hooks there. Have init_commands make it, or add it to copy.`,
  );
  await noteHappened(repository.commonDir, 'hooks-path');
}

/** A failure keeps the worktree, and is returned rather than thrown. */
export async function setUpNewWorktree(
  workspace: Workspace,
  worktree: Worktree,
  setUp: SetUp,
  entryId: string,
  ui: Ui,
): Promise<LwtError | undefined> {
  const failure = await setUpWorktree(workspace, worktree, setUp, ui).then(() => undefined, explainError);
  const { repository } = workspace;
  const ranCommands = setUp.installs || setUp.hooks.length + setUp.baseline.length > 0;
  // What setting up left behind is not the user's work, and must not stand in the way of undo.
  const changes = await readUncommitted(worktree.path).catch(() => undefined);
  await exclusively(repository, async () => {
    const entry = readEntry(repository.commonDir, entryId);
    const step = entry?.steps.find((each) => each.type === 'add-worktree');
    if (!entry || !step || (!ranCommands && isDeepStrictEqual(step.changes, changes))) return;
    step.changes = changes ?? step.changes;
    if (ranCommands) entry.notReversible.push('whatever the init commands did outside the worktree');
    saveEntry(repository.commonDir, entry);
  });
  if (!failure) return undefined;
  const hint = `The worktree is kept. ${advice('init', worktree.label)}`;
  return new LwtError(failure.code, `Setting up ${worktree.label} stopped: ${failure.message}`, {
    hint,
    details: failure.details,
  });
}

/** How to install a worktree's dependencies, where nothing is set to do it. */
export function suggestedInstall({ config }: Workspace, worktree: Worktree): string | undefined {
  const isSeenTo = [config.settings, config.repositoryFile?.commands].some(
    (each) => each?.auto_install || each?.init_commands?.length,
  );
  return isSeenTo || existsSync(join(worktree.path, 'node_modules')) ? undefined : installCommand(worktree);
}

function installCommand({ path }: Worktree): string | undefined {
  return Object.entries(INSTALL_COMMANDS).find(([file]) => existsSync(join(path, file)))?.[1];
}
