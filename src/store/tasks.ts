import { getState, setState } from './store.ts';

/** Work that goes on while the user does other things. */
export interface Task {
  id: number;
  title: string;
  step: string;
  /** The end of what its commands have printed. */
  output: string;
  /** False for one that waits on the network: keys do not queue behind it. */
  holdsKeys: boolean;
  cancel(): void;
}

export interface TasksSlice {
  tasks: readonly Task[];
  /** Counts up while there are tasks, for the spinner. */
  tick: number;
  /** Another program has the terminal, perhaps for hours, so there is nothing to animate or poll for. */
  isAway: boolean;
}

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
