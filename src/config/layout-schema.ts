import * as v from 'valibot';
import { described, mapping, wholeNumber } from './value-types.ts';

const WEIGHT = 'a whole number from 1 to 100';

const weight = (description: string): v.OptionalSchema<v.GenericSchema<unknown, number>, undefined> =>
  v.optional(described(v.pipe(wholeNumber, v.minValue(1, WEIGHT), v.maxValue(100, WEIGHT)), description));

export const layoutSizes = mapping({
  worktrees: weight("The worktrees' percentage of the width, or in the top layout of the height"),
  info: weight("Counts toward the status pane's share beside the log; 30 unless given"),
  git_status: weight('Does so too; 30 unless given'),
  commit: weight("The log's share beside those two; 30 unless given"),
  notes: weight('Adds to the status pane, which shows the note'),
  agent_sessions: weight('Adds to the status pane, which shows the agents'),
});
