import { explainError } from '../../base/errors.ts';
import type { Forge, Ticket } from '../../forge/forge.ts';
import { requestForIssue, requestForPull, ticketNumber } from '../../operations/create/start-from-forge.ts';
import { forgeOf } from '../../operations/pull-requests/pull-requests.ts';
import type { PickerItem } from '../../store/dialog-specs.ts';
import { pick } from '../../store/dialogs.ts';
import type { ActionContext } from '../machinery/action.ts';
import { runTask } from '../machinery/task.ts';
import { nameAndCreate } from './create.ts';

const NETWORK = { changesNothing: true, holdsKeys: false };

export async function createFromPull(context: ActionContext): Promise<unknown> {
  const chosen = await pickTicket(context, 'pull request', (forge) => forge.openPullRequests());
  if (!chosen) return undefined;
  const { forge, number } = chosen;
  const request = await runTask(
    context,
    `Fetching ${forge.sigil}${number}`,
    async (workspace, ui) => requestForPull(workspace, forge, await forge.pullRequest(number), ui),
    NETWORK,
  );
  return nameAndCreate(context, `Worktree for ${forge.sigil}${number}`, request);
}

export async function createFromIssue(context: ActionContext): Promise<unknown> {
  const chosen = await pickTicket(context, 'issue', (forge) => forge.openIssues());
  if (!chosen) return undefined;
  const { forge, number } = chosen;
  const request = await runTask(
    context,
    `Reading #${number}`,
    async (workspace, ui) => requestForIssue(workspace, await forge.issue(number), ui),
    NETWORK,
  );
  return nameAndCreate(context, `New branch for #${number}`, request);
}

async function pickTicket(
  context: ActionContext,
  noun: string,
  list: (forge: Forge) => Promise<Ticket[]>,
): Promise<{ forge: Forge; number: number } | undefined> {
  const { forge, tickets } = await runTask(
    context,
    `Fetching ${noun}s`,
    async (workspace, { signal }) => {
      const found = await forgeOf(workspace, signal);
      return { forge: found, tickets: await list(found) };
    },
    NETWORK,
  );
  const fromQuery = (typed: string): PickerItem<number> | undefined => {
    try {
      const value = ticketNumber(typed, forge);
      return { label: `${noun} ${value}`, detail: 'as typed', value };
    } catch (error) {
      return typed.startsWith('http')
        ? { label: typed, whyDisabled: explainError(error).message, value: 0 }
        : undefined;
    }
  };
  const items = tickets.map(({ number, title }) => ({ label: `#${number} ${title}`, value: number }));
  const number = await pick({ title: `Choose the ${noun}, or type its number or address`, items, fromQuery });
  return number === undefined ? undefined : { forge, number };
}
