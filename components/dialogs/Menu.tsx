import { Box, Text } from 'ink';
import SelectInput, { type ItemProps } from 'ink-select-input';
import type { ReactElement } from 'react';
import { useDialog } from '../../hooks/use-dialogs.ts';
import { usePainter } from '../../hooks/use-selected.ts';
import type { MenuSpec } from '../../src/store/dialog-specs.ts';
import { closeDialog } from '../../src/store/dialogs.ts';
import { menuLayout } from '../../src/store/selectors/dialog-layout.ts';
import { inside } from '../../src/store/selectors/geometry.ts';
import { BOLD, fit, gap, MUTED, restyle, span } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import type { DialogProps } from './dialog-props.ts';

export function Menu({ dialog }: DialogProps<MenuSpec>): ReactElement {
  const { size, isOnTop } = useDialog(dialog);
  const paint = usePainter();
  const { rect, body, labelWidth } = menuLayout(dialog, size);
  // The choices must stay in view, so in a short window it is the text above them that is cut.
  const room = Math.max(0, rect.height - 2 - dialog.items.length);
  const shownBody =
    body.length > room && room > 0 ? [...body.slice(0, room - 1), [span('…', MUTED)]] : body.slice(0, room);
  const area = inside(rect, shownBody.length);
  const hasKeys = dialog.items.some(({ key }) => key);

  function Item({ label: index, isSelected }: ItemProps): ReactElement {
    const { key = ' ', label = '', detail = '' } = dialog.items[Number(index)] ?? {};
    const shortcut = hasKeys ? [span(`${key} `, { color: 'accent', bold: true })] : [];
    const text = [
      span(isSelected ? '› ' : '  '),
      ...shortcut,
      ...fit([span(label)], labelWidth),
      gap(2),
      span(detail, MUTED),
    ];
    const line = fit(text, area.width);
    return <Text>{paint(isSelected ? restyle(line, { selection: 'focused' }) : line)}</Text>;
  }

  return (
    <>
      <Frame
        rect={rect}
        title={[span(dialog.title, BOLD)]}
        isFocused={isOnTop}
        lines={shownBody.map((line) => [gap(1), ...line])}
      />
      <Box position="absolute" {...area}>
        <SelectInput
          items={dialog.items.map((_, index) => ({ label: String(index), value: index }))}
          limit={area.height}
          isFocused={isOnTop}
          indicatorComponent={NoIndicator}
          itemComponent={Item}
          onSelect={({ value }) => closeDialog(dialog, dialog.items[value]?.value)}
        />
      </Box>
    </>
  );
}

function NoIndicator(): null {
  return null;
}
