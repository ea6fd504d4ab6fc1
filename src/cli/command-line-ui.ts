import { LwtError } from '../base/errors.ts';
import type { Question, Ui } from '../operations/ui.ts';
import { findTerminalOutput } from '../terminal/device.ts';
import { sanitize } from '../terminal/sanitize.ts';
import type { Invocation } from './command.ts';
import { printMessage, showOutput, showProgress } from './output.ts';

/** The command line as an operation's `Ui`: everything but the result goes to stderr. */
export function commandLineUi(): Ui {
  const stopper = new AbortController();
  let isLent = false;
  // The first Ctrl-C lets the operation stop at a safe point. The journal covers a second one.
  process.on('SIGINT', () => {
    if (isLent) return;
    if (stopper.signal.aborted) process.exit(130);
    stopper.abort();
  });
  process.on('SIGTERM', () => process.exit(143)).on('SIGHUP', () => process.exit(129));
  const screen = process.stdin.isTTY ? findTerminalOutput() : undefined;
  return {
    signal: stopper.signal,
    terminal: screen && {
      async lend(work) {
        isLent = true;
        return work(screen.fd).finally(() => (isLent = false));
      },
    },
    progress: (step) => void (process.stderr.isTTY && printMessage(`${step}…`)),
    transfer: showProgress,
    output: (text) => showOutput(text),
    notice: (text) => printMessage(`lwt: ${text}`),
    ask: (question) => ask(question, screen),
  };
}

async function ask<Answer>(
  { title, lines = [], choices }: Question<Answer>,
  screen: NodeJS.WritableStream | undefined,
): Promise<Answer> {
  if (!screen) throw new LwtError('usage', `lwt cannot ask "${title}" without a terminal`);
  const { createInterface } = await import('node:readline');
  screen.write(
    `${[...lines, title, ...choices.map(({ key, label }) => `  [${key}] ${label}`)].map(sanitize).join('\n')}\n`,
  );
  const reader = createInterface({
    input: process.stdin,
    output: screen,
    prompt: `Choose ${choices.map(({ key }) => key).join('/')}: `,
  });
  try {
    reader.prompt();
    for await (const line of reader) {
      const typed = line.trim().toLowerCase();
      const choice = choices.find(
        ({ key, label }) => key === typed || label.toLowerCase().split(/\W/)[0] === typed,
      );
      if (choice) return choice.value;
      reader.prompt();
    }
    throw new LwtError('cancelled', 'Cancelled');
  } finally {
    reader.close();
  }
}

/** For an offer that nobody asked for. A script that reads lwt's output must not be held up by one. */
export function forOffers(ui: Ui, { has }: Invocation): Ui {
  return process.stdout.isTTY && !has('json') ? ui : { ...ui, terminal: undefined };
}
