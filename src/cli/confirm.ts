import { LwtError } from '../base/errors.ts';
import type { Ui } from '../operations/ui.ts';
import type { Invocation, OptionSpec } from './command.ts';

export const YES_OPTION: OptionSpec = { flags: '-y, --yes', description: 'Do not ask first' };

/** Resolves only on a yes. */
export async function confirm(invocation: Invocation, ui: Ui, title: string, lines: string[]): Promise<void> {
  if (invocation.has('yes')) return;
  if (!ui.terminal)
    throw new LwtError('refused', `${title} There is no terminal to ask on`, {
      hint: 'Pass --yes to go ahead.',
    });
  const choices = [
    { label: 'Yes', key: 'y', value: true },
    { label: 'No', key: 'n', value: false },
  ];
  if (!(await ui.ask({ title, lines, choices }))) throw new LwtError('cancelled', 'Cancelled');
}
