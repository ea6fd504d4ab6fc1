import type { Task } from './state.ts';
import { getState, setState } from './store.ts';

const TICK_MS = 120;
const MOST_OUTPUT = 100_000;

let started = 0;
let ticker: NodeJS.Timeout | undefined;

export function addTask(title: string, holdsKeys: boolean, cancel: () => void): Task {
  const task = { id: ++started, title, step: '', output: '', holdsKeys, cancel };
  setState({ tasks: [...getState().tasks, task] });
  ticker ??= setInterval(() => getState().isAway || setState({ tick: getState().tick + 1 }), TICK_MS);
  return task;
}

/** Changed in place and drawn at the next tick, so a noisy command cannot flood the screen with frames. */
export function addOutput(task: Task, text: string): void {
  task.output = (task.output + text).slice(-MOST_OUTPUT);
}

export function removeTask(task: Task): void {
  setState({ tasks: getState().tasks.filter(({ id }) => id !== task.id) });
  if (getState().tasks.length > 0) return;
  clearInterval(ticker);
  ticker = undefined;
}
