import { explainError, LwtError } from '../../base/errors.ts';
import type { Issue, Ticket, Tracker } from '../../forge/tracker.ts';
import { idOf } from '../../forge/tracker.ts';
import { configValue } from '../../git/config.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { branchOf } from '../../git/worktrees.ts';
import { reread } from '../journal/transaction.ts';
import { forgeOf, ticketNumber } from '../pull-requests/pull-requests.ts';
import { requireOnline } from '../remote/remote.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';

/** The git config key, under a branch, that names the issue it was made for. */
export const ISSUE_KEY = 'lwt-issue';

const JIRA_KEY = /^[A-Z][A-Z0-9_]+-\d+$/;
/** Git work waits no longer than this for a tracker. */
const TRACKER_PATIENCE_MS = 8000;

/** The tracker that has this issue, or without one, the tracker that new ones go to. Makes no network call. */
export async function trackerOf(workspace: Workspace, signal?: AbortSignal, id?: string): Promise<Tracker> {
  const { settings } = workspace.config;
  if (id === undefined ? settings.jira_url : JIRA_KEY.test(id)) {
    requireOnline(workspace);
    if (!settings.jira_url)
      throw new LwtError('config', `${id} is a Jira key, and jira_url is not set`, {
        hint: 'Set it in your own config.',
      });
    return (await import('../../forge/jira.ts')).jira(settings, signal);
  }
  const { tracker, project } = await forgeOf(workspace, signal);
  if (tracker) return tracker;
  throw new LwtError('config', `${project.host} has no issues`, { hint: 'Set jira_url in your own config.' });
}

export function jiraKeyIn(typed: string): string | undefined {
  return /(?:^|\/browse\/|selectedIssue=)([A-Za-z]\w+-\d+)(?:$|[?#&/])/
    .exec(typed.trim())?.[1]
    ?.toUpperCase();
}

/** Reads a number, a Jira key, or the address of either. */
export async function issueId(workspace: Workspace, typed: string): Promise<string> {
  const key = jiraKeyIn(typed);
  if (key) return key;
  return String(ticketNumber(typed, typed.includes('://') ? (await forgeOf(workspace)).project : undefined));
}

/** The issue that a worktree was made for, or else a key of `jira_project` in its branch's name. */
export function issueOf({ repository, config }: Workspace, worktree: Worktree): string | undefined {
  const branch = branchOf(worktree) ?? '';
  const recorded = configValue(repository.gitConfig, `branch.${branch}.${ISSUE_KEY}`) ?? '';
  if (JIRA_KEY.test(recorded) || /^\d+$/.test(recorded)) return recorded;
  const keys = branch.toUpperCase().match(/(?<![A-Z0-9])[A-Z][A-Z0-9_]+-\d+/g) ?? [];
  return config.settings.jira_url
    ? keys.find((key) => key.startsWith(`${config.settings.jira_project.toUpperCase()}-`))
    : undefined;
}

export function requireIssueOf(workspace: Workspace, worktree: Worktree): string {
  const id = issueOf(workspace, worktree);
  if (id) return id;
  throw new LwtError('not_found', `${worktree.label} was not made from an issue`, {
    hint: 'Name the issue instead.',
  });
}

/** The statuses that lwt moves issues to, in the order of the work. */
export function stagesOf({ config: { settings } }: Workspace): string[] {
  return [
    ...new Set([settings.issue_on_create, settings.issue_on_ship, settings.issue_on_merge].filter(Boolean)),
  ];
}

export async function newIssue(
  workspace: Workspace,
  { title, body, type }: { title: string; body: string; type?: string },
  ui: Ui,
): Promise<Pick<Ticket, 'number' | 'key' | 'url'>> {
  if (!title.trim()) throw new LwtError('usage', 'An issue needs a title', { hint: 'Write one.' });
  return (await trackerOf(workspace, ui.signal)).createIssue(title, body, type);
}

export async function moveIssue(workspace: Workspace, id: string, status: string, ui: Ui): Promise<void> {
  if (!status.trim()) throw new LwtError('usage', 'The status is empty', { hint: 'Name one.' });
  await (await trackerOf(workspace, ui.signal, id)).moveIssue(id, status, stagesOf(workspace));
}

/** Moves an issue as the settings say. The git work is done by now, so a failure is only a notice. */
export async function moveIssueOn(
  workspace: Workspace,
  event: 'create' | 'ship' | 'merge',
  id: string | undefined,
  ui: Ui,
): Promise<void> {
  const status = workspace.config.settings[`issue_on_${event}`];
  if (!id || !status) return;
  await withTracker(workspace, id, ui, (tracker) => tracker.moveIssue(id, status, stagesOf(workspace))).catch(
    (error: unknown) => {
      const { message, hint = '' } = explainError(error);
      ui.notice(`Issue ${id} was not moved to ${status}: ${message}. ${hint}`.trim());
    },
  );
}

/** For a call that git work is waiting on. */
export async function withTracker<Result>(
  workspace: Workspace,
  id: string,
  ui: Ui,
  call: (tracker: Tracker) => Promise<Result>,
): Promise<Result> {
  const patience = AbortSignal.timeout(TRACKER_PATIENCE_MS);
  try {
    return await call(await trackerOf(workspace, AbortSignal.any([ui.signal, patience]), id));
  } catch (error) {
    throw patience.aborted && !ui.signal.aborted
      ? new LwtError('network', `The tracker gave no answer in ${TRACKER_PATIENCE_MS / 1000} s`)
      : error;
  }
}

export interface BoardCard extends Issue {
  worktree?: Worktree;
}

export async function readBoard(
  workspace: Workspace,
  signal: AbortSignal,
): Promise<{ title: string; columns: { name: string; cards: BoardCard[] }[] }> {
  const { title, columns } = await (await trackerOf(workspace, signal)).board(stagesOf(workspace));
  const now = await reread(workspace);
  const holders = new Map(now.worktrees.map((worktree) => [issueOf(now, worktree), worktree]));
  return {
    title,
    columns: columns.map(({ name, issues }) => ({
      name,
      cards: issues.map((issue) => ({ ...issue, worktree: holders.get(idOf(issue)) })),
    })),
  };
}
