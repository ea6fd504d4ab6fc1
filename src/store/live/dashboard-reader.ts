import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { debug } from '../../base/debug-log.ts';
import { paneText } from '../../launchers/tmux-panes.ts';
import type { DashboardRow, DiffSize } from '../../operations/agents/dashboard.ts';
import { diffSizeOf, readDashboard } from '../../operations/agents/dashboard.ts';
import { recordedPane } from '../../operations/agents/look.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import type { DashboardSpec, Dialog } from '../dialog-specs.ts';
import { updateDialog } from '../dialogs.ts';
import { listState } from '../lists.ts';
import { dashboardRows } from '../selectors/dashboard.ts';
import { listView } from '../selectors/list-view.ts';
import type { AppState } from '../state.ts';
import { getState, store } from '../store.ts';

const ROWS_MS = 1500;
const PANE_MS = 750;
const REPOSITORIES_MS = 15_000;
/** Git may spend about a tenth of the time on diff sizes, once each row has one. */
const SIZE_REST_FACTOR = 10;

export function selectedDashboardRow(state: AppState): DashboardRow | undefined {
  const dialog = state.dialogs.find((each) => each.kind === 'dashboard');
  return (
    dialog && dashboardRows(dialog, listState(state, dialog.id).filter)[listView(state, dialog.id).index]?.row
  );
}

/** Keeps the open dashboard current, until the signal says that it has been closed. */
export function followDashboard(
  openAll: () => Promise<Workspace[]>,
  first: Workspace[],
  signal: AbortSignal,
): void {
  let [workspaces, openedAt] = [first, Date.now()];
  /** By worktree path, with the agent's last event at that time. */
  const sizes = new Map<string, { size: DiffSize | undefined; at: number; event: number | undefined }>();
  const current = (): Dialog<DashboardSpec> | undefined =>
    getState().dialogs.find((each) => each.kind === 'dashboard');
  const show = (change: Partial<DashboardSpec>): void => {
    const dialog = current();
    if (dialog && !signal.aborted) updateDialog(dialog, change);
  };
  const showRows = (rows: readonly DashboardRow[]): void =>
    show({
      rows: rows.map((row) => ({ ...row, size: sizes.get(row.worktree.path)?.size })),
      now: Date.now(),
    });

  async function readRows(): Promise<number> {
    if (Date.now() - openedAt > REPOSITORIES_MS) [workspaces, openedAt] = [await openAll(), Date.now()];
    showRows(await readDashboard(workspaces));
    return ROWS_MS;
  }

  async function readOneSize(): Promise<number> {
    const known = (row: DashboardRow): ReturnType<typeof sizes.get> => sizes.get(row.worktree.path);
    // An agent's event makes its worktree's size as good as a minute older.
    const readAt = (row: DashboardRow): number =>
      (known(row)?.at ?? 0) - (known(row)?.event === row.agent?.at ? 0 : 60_000);
    const [row] = (current()?.rows ?? []).toSorted((a, b) => readAt(a) - readAt(b));
    if (!row || Date.now() - readAt(row) < 60_000) return ROWS_MS;
    const [began, isFirst] = [Date.now(), !known(row)];
    sizes.set(row.worktree.path, { size: await diffSizeOf(row), at: began, event: row.agent?.at });
    showRows(current()?.rows ?? []);
    return isFirst ? 0 : SIZE_REST_FACTOR * (Date.now() - began);
  }

  async function readPane(): Promise<number> {
    const { key = '', agent } = selectedDashboardRow(getState()) ?? {};
    const place = agent?.isAlive && recordedPane(agent);
    const pane = {
      key,
      lines: place ? (await paneText(place)).split('\n').map((line) => line.trimEnd()) : [],
    };
    if (!isDeepStrictEqual(pane, current()?.pane) && key === selectedDashboardRow(getState())?.key)
      show({ pane });
    return PANE_MS;
  }

  for (const read of [readRows, readOneSize, readPane]) void repeat(read, signal);
  signal.addEventListener(
    'abort',
    store.subscribe((state, previous) => {
      if (state.lists !== previous.lists) readPane().catch(debug);
    }),
  );
}

async function repeat(read: () => Promise<number>, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) await delay((getState().isAway ? undefined : await read().catch(debug)) ?? ROWS_MS);
}
