import { Box, Text } from 'ink';
import TextInput from 'ink-text-input';
import type { ReactElement } from 'react';
import { useField } from '../hooks/use-field.ts';
import { usePainter } from '../hooks/use-selected.ts';
import { typeInField } from '../src/store/field.ts';
import type { Rect } from '../src/store/selectors/geometry.ts';
import { lineWidth, span } from '../src/terminal/line.ts';
import { graphemes, textWidth } from '../src/terminal/text-width.ts';

/**
 * The field that has the keys. ink-text-input draws the text before the cursor and takes what is typed or pasted
 * there; `editText` moves the cursor and deletes. Text too long for the area slides, so that the cursor stays in view.
 */
export function TextField({ area }: { area: Rect }): ReactElement {
  const { text, cursor, identity } = useField();
  const paint = usePainter();
  const before = text.slice(0, cursor);
  const [under = ' '] = graphemes(text.slice(cursor));
  const rest = [span(under, { inverse: true }), span(text.slice(cursor + under.length))];
  const width = Math.max(1, area.width);
  const shownAfter = Math.min(lineWidth(rest), Math.max(2, width >> 2));
  return (
    <Box position="absolute" left={area.left} top={area.top} width={width} height={1} overflow="hidden">
      <Box
        position="absolute"
        left={Math.min(0, width - textWidth(before) - shownAfter)}
        width={textWidth(before) + lineWidth(rest)}
      >
        <Text>
          <TextInput key={identity} value={before} onChange={typeInField} showCursor={false} />
          {paint(rest)}
        </Text>
      </Box>
    </Box>
  );
}
