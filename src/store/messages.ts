import { debug } from '../base/debug-log.ts';
import { explainError, isCancelled } from '../base/errors.ts';
import type { Message } from './state.ts';
import { getState, setState } from './store.ts';

const LONG_PATH = /(^|\s)[~/]\S{24}/;
const MOST_KEPT = 100;
const SHOWN_FOR_MS = { info: 3000, success: 5000, warning: 10_000, error: 15_000 };

export function say(level: Message['level'], text: string, details?: string): void {
  const message = { level, text, details, time: new Date() };
  const { messages, shownMessage: last } = getState();
  // An operation's last word must not wipe out the warning that it has just given.
  const followsWarning =
    (level === 'success' || level === 'error') &&
    last?.level === 'warning' &&
    Date.now() - last.time.getTime() < SHOWN_FOR_MS.info;
  const shown = followsWarning
    ? { ...(level === 'error' ? message : last), text: `${text.replace(/\.$/, '')}. ${last.text}` }
    : message;
  // Info messages stay out of the log, unless they have details.
  const isKept = level !== 'info' || details !== undefined;
  setState({
    shownMessage: shown,
    messages: isKept ? [...messages.slice(1 - MOST_KEPT), message] : messages,
  });
  setTimeout(() => {
    if (getState().shownMessage === shown) setState({ shownMessage: undefined });
  }, SHOWN_FOR_MS[shown.level]).unref();
}

export function sayError(error: unknown): void {
  debug(error);
  const { message, hint, details } = explainError(error);
  if (isCancelled(error)) say('info', message);
  else say('error', withRemedy(message, hint), details);
}

/** A long path could push the remedy off the screen, so the remedy then comes first. */
function withRemedy(message: string, hint: string | undefined): string {
  if (!hint) return message;
  const sentence = `${message.replace(/\.$/, '')}.`;
  return LONG_PATH.test(message) && !LONG_PATH.test(hint) ? `${hint} ${sentence}` : `${sentence} ${hint}`;
}
