import { explainError } from '../../base/errors.ts';
import type { Ticket } from '../../forge/tracker.ts';
import { idOf, shownId } from '../../forge/tracker.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { requestForIssue, requestForPull } from '../../operations/create/start-from-forge.ts';
import { issueId, jiraKeyIn, trackerOf } from '../../operations/issues/issues.ts';
import { forgeOf, ticketNumber } from '../../operations/pull-requests/pull-requests.ts';
import type { PickerItem } from '../../store/dialog-specs.ts';
import { pick } from '../../store/dialogs.ts';
import { sayError } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import type { ActionContext } from '../machinery/action.ts';
import { ONLY_ASKS, runTask } from '../machinery/task.ts';
import { nameAndCreate } from './create.ts';

export async function createFromPull(context: ActionContext): Promise<unknown> {
  const { project, pulls } = await runTask(
    context,
    'Fetching pull requests',
    async (workspace, { signal }) => {
      const forge = await forgeOf(workspace, signal);
      return { project: forge.project, pulls: await forge.openPullRequests() };
    },
    ONLY_ASKS,
  );
  const id = await pickTicket('pull request', pulls, (typed) => String(ticketNumber(typed, project)));
  if (!id) return undefined;
  const request = await runTask(
    context,
    `Fetching #${id}`,
    async (workspace, ui) => {
      const forge = await forgeOf(workspace, ui.signal);
      return requestForPull(workspace, forge, await forge.pullRequest(Number(id)), ui);
    },
    ONLY_ASKS,
  );
  return nameAndCreate(context, `Worktree for #${id}`, request);
}

export async function createFromIssue(context: ActionContext): Promise<unknown> {
  const issues = await runTask(
    context,
    'Fetching issues',
    async (workspace, { signal }) => (await trackerOf(workspace, signal)).openIssues(),
    ONLY_ASKS,
  ).catch((error: unknown) => {
    // A number or a key can still be typed.
    if (explainError(error).code !== 'network') throw error;
    sayError(error);
    return [];
  });
  const typed = await pickTicket(
    'issue',
    issues,
    (text) => jiraKeyIn(text) ?? (text.includes('://') ? text : String(ticketNumber(text, undefined))),
  );
  return typed && startIssue(context, await issueId(currentWorkspace(), typed));
}

export async function startIssue(context: ActionContext, id: string): Promise<Worktree | undefined> {
  const shown = id.replace(/^(?=\d)/, '#');
  const request = await runTask(
    context,
    `Reading ${shown}`,
    (workspace, ui) => requestForIssue(workspace, id, ui),
    ONLY_ASKS,
  );
  return nameAndCreate(context, `New branch for ${shown}`, request);
}

/** `read` throws on text that names no ticket. */
function pickTicket(
  noun: string,
  tickets: readonly Ticket[],
  read: (typed: string) => string,
): Promise<string | undefined> {
  const fromQuery = (typed: string): PickerItem<string> | undefined => {
    try {
      const value = read(typed);
      return { label: `${noun} ${value}`, detail: 'as typed', value };
    } catch (error) {
      return typed.startsWith('http')
        ? { label: typed, whyDisabled: explainError(error).message, value: '' }
        : undefined;
    }
  };
  const items = tickets.map((ticket) => ({
    label: `${shownId(ticket)} ${ticket.title}`,
    value: idOf(ticket),
  }));
  return pick({ title: `Choose the ${noun}, or type its number or address`, items, fromQuery });
}
