import { isDeepStrictEqual } from 'node:util';
import { debug } from '../../base/debug-log.ts';
import { listSessions } from '../../operations/commands/sessions.ts';
import { currentWorkspace } from '../repository.ts';
import { getState, setState } from '../store.ts';
import { pollBetweenKeys } from './attention.ts';

const POLL_MS = 8000;

export function pollSessions(signal: AbortSignal): void {
  pollBetweenKeys(() => getState().config?.settings.auto_refresh && refreshSessions(), POLL_MS, signal);
  void refreshSessions();
}

export async function refreshSessions(): Promise<void> {
  try {
    const sessions = await listSessions(currentWorkspace());
    if (!isDeepStrictEqual(sessions, getState().sessions)) setState({ sessions });
  } catch (error) {
    debug(error);
  }
}
