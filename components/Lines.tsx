import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { usePainter } from '../hooks/use-selected.ts';
import { type Line, lineWidth } from '../src/terminal/line.ts';

interface LinesProps {
  left: number;
  top: number;
  lines: readonly Line[];
}

/** A block of lines as one text node: Ink's cost is per node, so a pane is one node and not one per cell. */
export function Lines({ left, top, lines }: LinesProps): ReactElement {
  const paint = usePainter();
  return (
    <Box position="absolute" left={left} top={top} width={Math.max(...lines.map(lineWidth), 0)}>
      <Text>{lines.map(paint).join('\n')}</Text>
    </Box>
  );
}
