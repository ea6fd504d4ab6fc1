import { showText } from '../../store/dialogs.ts';
import type { Message } from '../../store/state.ts';
import { setState } from '../../store/store.ts';
import { gap, type Line, MUTED, span } from '../../terminal/line.ts';
import { plainOutputLines } from '../../terminal/sanitize.ts';
import type { Action } from '../machinery/action.ts';
import { mayLeave, showTask } from '../machinery/task.ts';
import { helpLines } from './help.ts';

export const appActions: Action[] = [
  {
    id: 'settings-messages',
    title: 'Read messages and the output of failed commands',
    scope: 'view',
    keys: ['@'],
    run({ state }) {
      setState({ shownMessage: undefined });
      return showText('Messages', messageLines(state.messages));
    },
  },
  {
    id: 'settings-help',
    title: 'Help',
    scope: 'view',
    keys: ['?'],
    run: ({ state }) => showText('Help', helpLines(state)),
  },
  {
    id: 'app-quit',
    title: 'Quit',
    scope: 'global',
    keys: ['q', 'ctrl+c'],
    run: async ({ finish }) => (await mayLeave()) && finish(),
  },
  {
    id: 'app-show-task',
    title: 'Watch or stop the running task',
    scope: 'global',
    keys: ['ctrl+x'],
    hint: 'task',
    whyDisabled: ({ tasks }) => (tasks.length > 0 ? undefined : 'Nothing is running'),
    run: ({ state: { tasks } }) => tasks[0] && showTask(tasks[0]),
  },
  {
    id: 'app-suspend',
    title: 'Suspend to the shell',
    scope: 'always',
    keys: ['ctrl+z'],
    run: ({ terminal }) => terminal.suspend(),
  },
];

function messageLines(messages: readonly Message[]): Line[] {
  if (messages.length === 0)
    return [[span('Nothing yet. Results, warnings and errors collect here.', MUTED)]];
  return messages
    .toReversed()
    .flatMap(({ level, text, details, time }): Line[] => [
      [span(`${time.toTimeString().slice(0, 8)} `, MUTED), span(text, { color: level })],
      ...(details ? [...plainOutputLines(details).map((line) => [gap(2), span(line)]), []] : []),
    ]);
}
