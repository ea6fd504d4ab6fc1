import { join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { readTextIfPresent } from '../../base/paths.ts';
import { fromUser } from '../../config/approved.ts';
import { type Forge, isOpen, type PullRequest } from '../../forge/forge.ts';
import { readBranches } from '../../git/branches.ts';
import { commitMessages } from '../../git/messages.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { entryAt, holdsFile } from '../../system/files.ts';
import { forkPoint } from '../changes/diffs.ts';
import { runHooks } from '../commands/hooks.ts';
import { compareWithRemote, push, requireBranch, whereToPush } from '../remote/remote.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from '../stack/base-of.ts';
import type { Ui } from '../ui.ts';
import { requireAtRest } from '../worktrees/way-is-clear.ts';
import { projectOf, pullOf } from './pull-requests.ts';

export interface ShipOptions {
  isDraft?: boolean;
  reviewers?: readonly string[];
  labels?: readonly string[];
}

export interface Shipped {
  worktree: Worktree;
  pull: PullRequest;
  isNew: boolean;
}

/** Checks, pushes, and opens the pull request or brings it up to date. */
export async function ship(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  options: ShipOptions,
  ui: Ui,
): Promise<Shipped> {
  const { repository, config } = workspace;
  requireAtRest(worktree);
  const target = await whereToPush(workspace, worktree);
  await refuseProtected(workspace, requireBranch(worktree));
  const base = await baseOf(workspace, worktree);
  const messages = await commitMessages(worktree, await forkPoint(workspace, worktree), 'HEAD');
  if (!base || messages.length === 0)
    throw new LwtError('refused', `${worktree.label} has no commits of its own to ship`, {
      hint: 'Commit something first.',
    });
  if (isDirty(await readStatus(worktree.path)))
    ui.notice(`${worktree.label} has uncommitted changes, which are not shipped.`);
  // Asked before anything is pushed, so that a missing login stops it while nothing has happened.
  const existing = await pullOf(workspace, forge, worktree);
  const isUpdate = existing !== undefined && isOpen(existing);
  // A contributor's fork may call its branch `main`; ours of that name is the protected one.
  if (projectOf(repository.gitConfig, target.remote) === forge.project.path)
    await refuseProtected(workspace, target.branch);
  await runHooks(workspace, worktree, config.settings.pre_ship_commands.map(fromUser), ui);
  const copy = await compareWithRemote(worktree, target);
  // Shipping again after a rebase is meant to replace what was shipped before.
  await push(
    workspace,
    worktree,
    target,
    ui,
    copy?.replaced.length && copy.withdrawn.length === 0 ? copy : undefined,
  );
  ui.progress(isUpdate ? 'Updating the pull request' : 'Opening the pull request');
  const summary = commitSummary(messages);
  const number = isUpdate
    ? existing.number
    : await forge.createPullRequest({
        title: messages[0]?.split('\n')[0] ?? '',
        body: [section('commits', summary), template(forge, worktree)].filter(Boolean).join('\n\n'),
        headBranch: target.branch,
        headProject: projectOf(repository.gitConfig, target.remote) ?? forge.project.path,
        baseBranch: base.name,
        isDraft: options.isDraft ?? false,
      });
  const pull = await forge.pullRequest(number);
  const body = withSection(pull.body, 'commits', summary);
  await forge.changePullRequest(pull, { ...options, body: body === pull.body ? undefined : body });
  return { worktree, pull: (await pullOf(workspace, forge, worktree)) ?? pull, isNew: !isUpdate };
}

/** Replaces the part of a body that lwt wrote, and nothing that people did. */
export function withSection(body: string, name: string, content: string, addsIfAbsent = false): string {
  const pattern = new RegExp(`<!-- lwt:${name} -->[\\s\\S]*?<!-- /lwt:${name} -->`);
  if (pattern.test(body)) return body.replace(pattern, () => section(name, content));
  return addsIfAbsent ? `${body}\n\n${section(name, content)}` : body;
}

function section(name: string, content: string): string {
  return `<!-- lwt:${name} -->\n${content}\n<!-- /lwt:${name} -->`;
}

/** One commit gives its body; several are listed. */
function commitSummary(messages: string[]): string {
  const parts = messages
    .map((message) => message.split('\n'))
    .map(([subject, ...rest]) => ({ subject, body: rest.join('\n').trim() }));
  if (parts.length === 1) return parts[0]?.body ?? '';
  return parts
    .map(({ subject, body }) => `- ${subject}${body && `\n\n${body.replace(/^(?=.)/gm, '  ')}\n`}`)
    .join('\n');
}

// A link is not followed: it could publish any file of the user's.
function template({ templatePaths }: Forge, { path }: Worktree): string {
  const found = templatePaths.find((each) => holdsFile(path, each) && entryAt(join(path, each))?.isFile());
  return (found && readTextIfPresent(join(path, found))) || '';
}

async function refuseProtected({ repository, config }: Workspace, branch: string): Promise<void> {
  const { default: picomatch } = await import('picomatch');
  const isDefault = branch === findDefaultBranch(repository, await readBranches(repository))?.name;
  if (!isDefault && !picomatch(config.settings.protected_branches)(branch)) return;
  throw new LwtError('refused', `${branch} is ${isDefault ? 'the default' : 'a protected'} branch`, {
    hint: 'Ship from another branch.',
  });
}
