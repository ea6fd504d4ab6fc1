import type { LwtError } from '../../base/errors.ts';
import { showText, topDialog } from '../../store/dialogs.ts';
import { sayError } from '../../store/messages.ts';
import { selectRow } from '../../store/navigation.ts';
import { getState } from '../../store/store.ts';
import { span } from '../../terminal/line.ts';
import { plainOutputLines } from '../../terminal/sanitize.ts';
import { ask } from './task.ts';

const LAST_OUTPUT_LINES = 200;
const LAST_LOG_LINES = 3000;

/** Enter or `y` agrees. What it guards can be undone, or `isFinal` puts "No" first. */
export function confirm(
  title: string,
  lines: readonly string[],
  yes: string,
  isFinal = false,
): Promise<boolean> {
  const choices = [
    { label: yes, key: 'y', value: true },
    { label: 'No', key: 'n', value: false },
  ];
  return ask({ title, lines, choices: isFinal ? choices.toReversed() : choices });
}

/** For a failure whose output the user needs to read before going on. */
export function showFailure(title: string, error: LwtError): Promise<void> {
  sayError(error);
  const output = plainOutputLines(error.details ?? '')
    .slice(-LAST_OUTPUT_LINES)
    .map((line) => [span(line)]);
  return showText(title, [
    [span(error.message, { color: 'error' })],
    ...(error.details ? [[], ...output] : []),
  ]);
}

/** Opens at the end, where what went wrong is. */
export function showLog(title: string, log: string): Promise<void> {
  const shown = showText(
    title,
    plainOutputLines(log)
      .slice(-LAST_LOG_LINES)
      .map((line) => [span(line.slice(0, 1000))]),
  );
  selectRow(topDialog(getState())?.id ?? '', Number.POSITIVE_INFINITY);
  return shown;
}
