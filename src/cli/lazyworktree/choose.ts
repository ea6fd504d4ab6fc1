import { LwtError } from '../../base/errors.ts';
import type { Ticket } from '../../forge/tracker.ts';
import { shownId } from '../../forge/tracker.ts';
import type { Ui } from '../../operations/ui.ts';
import { findProgram } from '../../system/find-program.ts';
import { runAttached } from '../../system/process.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import { write } from '../output.ts';

/** Prints a numbered list, and reads an answer such as `1,3-5` or `all` from stdin. None is chosen by an empty one. */
export async function chooseByNumber<Item>(
  items: readonly Item[],
  label: (item: Item) => string,
  question: string,
): Promise<Item[]> {
  write(
    process.stderr,
    `${items.map((item, index) => `  [${index + 1}] ${sanitize(label(item))}\n`).join('')}${question}: `,
  );
  const { createInterface } = await import('node:readline');
  const reader = createInterface({ input: process.stdin, terminal: false });
  // At a prompt, nothing is under way that the first Ctrl-C would have to wait for.
  process.once('SIGINT', () => reader.close());
  const answer = String((await reader[Symbol.asyncIterator]().next()).value ?? '')
    .trim()
    .toLowerCase();
  reader.close();
  if (answer === 'all' || answer === '*') return [...items];
  const ranges = (answer === '' ? [] : answer.split(',')).map((part) => {
    const [first = 0, last = first] = /^\s*\d+\s*(-\s*\d+\s*)?$/.test(part)
      ? part.split('-').map(Number)
      : [];
    if (first >= 1 && first <= last && last <= items.length) return { first, last };
    throw new LwtError('usage', `"${part}" is not in the list`, {
      hint: `Give numbers from 1 to ${items.length}.`,
    });
  });
  return items.filter((_, index) =>
    ranges.some(({ first, last }) => index + 1 >= first && index + 1 <= last),
  );
}

/** With fzf where there is one, and a terminal for it. */
export async function chooseTicket(
  tickets: readonly Ticket[],
  query: string,
  { terminal }: Ui,
): Promise<Ticket> {
  const label = (ticket: Ticket): string => sanitize(`${shownId(ticket)} ${ticket.title}`);
  const usesFzf = terminal && findProgram('fzf');
  const offered = usesFzf
    ? tickets
    : tickets.filter((ticket) => label(ticket).toLowerCase().includes(query.toLowerCase()));
  if (offered.length === 0)
    throw new LwtError('not_found', query ? `Nothing that is open matches "${query}"` : 'Nothing is open', {
      hint: 'Give a number with --from-pr or --from-issue.',
    });
  const input = offered.map(label).join('\n');
  const picked =
    usesFzf &&
    (await terminal.lend((output) =>
      runAttached(['fzf', `--query=${query}`], { input, output, capturesStdout: true }),
    ));
  const [chosen] = picked
    ? offered.filter((ticket) => label(ticket) === picked.stdout)
    : await chooseByNumber(offered, label, 'Choose one');
  if (chosen) return chosen;
  throw new LwtError('cancelled', 'Cancelled');
}
