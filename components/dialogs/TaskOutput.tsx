import type { ReactElement } from 'react';
import { useTaskOutput } from '../../hooks/use-dialogs.ts';
import type { TaskSpec } from '../../src/store/dialog-specs.ts';
import { taskRect } from '../../src/store/selectors/dialog-layout.ts';
import { BOLD, gap, MUTED, span } from '../../src/terminal/line.ts';
import { plainOutputLines } from '../../src/terminal/sanitize.ts';
import { Frame } from '../Frame.tsx';
import { spinner } from '../spinner.ts';
import type { DialogProps } from './dialog-props.ts';

const TAIL_LENGTH = 8000;

export function TaskOutput({ dialog }: DialogProps<TaskSpec>): ReactElement {
  const { size, output, step, tick, isOnTop } = useTaskOutput(dialog);
  const rect = taskRect(size);
  const lines = plainOutputLines(output.slice(-TAIL_LENGTH)).slice(2 - rect.height);
  return (
    <Frame
      rect={rect}
      title={[spinner(tick), span(dialog.title, BOLD)]}
      bottomNote={step ? [span(step, MUTED)] : []}
      isFocused={isOnTop}
      lines={lines.map((line) => [gap(1), span(line)])}
    />
  );
}
