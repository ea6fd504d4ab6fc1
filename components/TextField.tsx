import chalk from 'chalk';
import { Box, Text } from 'ink';
import TextInput from 'ink-text-input';
import type { ReactElement } from 'react';
import { typeInField } from '../src/store/field.ts';
import type { Rect } from '../src/store/selectors/geometry.ts';
import { textWidth } from '../src/terminal/text-width.ts';

interface TextFieldProps {
  value: string;
  area: Rect;
  isFocused?: boolean;
}

/** One line of typing. Text too long for the area slides left, so that its end stays in view. */
export function TextField({ value, area, isFocused = true }: TextFieldProps): ReactElement {
  // The widget draws its cursor with chalk, which would go by stdout and not by the terminal in use.
  chalk.level = 1;
  const needed = textWidth(value) + 1;
  const width = Math.max(1, area.width);
  return (
    <Box position="absolute" left={area.left} top={area.top} width={width} height={1} overflow="hidden">
      <Box position="absolute" left={Math.min(0, width - needed)} width={needed}>
        <Text>
          <TextInput value={value} onChange={typeInField} focus={isFocused} />
        </Text>
      </Box>
    </Box>
  );
}
