import { debug } from '../base/debug-log.ts';
import { explainError, isCancelled } from '../base/errors.ts';
import type { Message } from './state.ts';
import { getState, setState } from './store.ts';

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
  else say('error', hint ? `${message.replace(/\.$/, '')}. ${hint}` : message, details);
}
