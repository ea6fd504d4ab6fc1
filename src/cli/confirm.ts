import { advice } from '../base/advice.ts';
import { LwtError } from '../base/errors.ts';
import { firstFew } from '../base/first-few.ts';
import type { Ui } from '../operations/ui.ts';
import type { Invocation, OptionSpec } from './command.ts';
import { forOffers } from './command-line-ui.ts';

export const YES_OPTION: OptionSpec = { flags: '-y, --yes', description: 'Do not ask first' };

const YES_OR_NO = [
  { label: 'Yes', key: 'y', value: true },
  { label: 'No', key: 'n', value: false },
];

/** Resolves only on a yes. */
export async function confirm(invocation: Invocation, ui: Ui, title: string, lines: string[]): Promise<void> {
  if (invocation.has('yes')) return;
  if (!ui.terminal)
    throw new LwtError('refused', `${title} There is no terminal to ask on`, {
      hint: 'Pass --yes to go ahead.',
    });

  if (!(await ui.ask({ title, lines, choices: YES_OR_NO }))) throw new LwtError('cancelled', 'Cancelled');
}

export const STOP_OPTION: OptionSpec = {
  flags: '--stop',
  description: 'Also end its tmux or zellij session, and the processes in it',
};

export async function mayEndRunning(invocation: Invocation, ui: Ui, running: string[]): Promise<boolean> {
  if (invocation.has('stop')) return true;
  if (forOffers(ui, invocation).terminal)
    return ui
      .ask({ title: 'End what still runs there?', lines: running, choices: YES_OR_NO })
      .catch(() => false);
  ui.notice(`Still running: ${firstFew(running)}. ${advice('end-running')}`);
  return false;
}
