import type { ReactElement } from 'react';
import { type TaskSpec, topDialog } from '../../src/store/dialogs.ts';
import { dialogWidth } from '../../src/store/selectors/dialog-layout.ts';
import { centred } from '../../src/store/selectors/geometry.ts';
import { BOLD, gap, MUTED, span } from '../../src/terminal/line.ts';
import { plainOutputLines } from '../../src/terminal/sanitize.ts';
import { Frame } from '../Frame.tsx';
import { spinner } from '../spinner.ts';
import type { DialogProps } from './DialogView.tsx';

const TAIL_LENGTH = 8000;

export function TaskOutput({ state, dialog }: DialogProps<TaskSpec>): ReactElement {
  const task = state.tasks.find(({ id }) => id === dialog.taskId);
  const rect = centred(state.size, dialogWidth(state.size, 100), 20);
  const lines = plainOutputLines(task?.output.slice(-TAIL_LENGTH) ?? '').slice(2 - rect.height);
  return (
    <Frame
      rect={rect}
      title={[spinner(state), span(dialog.title, BOLD)]}
      bottomNote={task?.step ? [span(task.step, MUTED)] : []}
      isFocused={topDialog(state) === dialog}
      lines={lines.map((line) => [gap(1), span(line)])}
    />
  );
}
