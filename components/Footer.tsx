import type { ReactElement } from 'react';
import { memo } from 'react';
import { useFooter } from '../hooks/use-footer.ts';
import { keyLabel } from '../src/format/key-labels.ts';
import { fit, gap, lineWidth, MUTED, span } from '../src/terminal/line.ts';
import { Lines } from './Lines.tsx';
import { TextField } from './TextField.tsx';
/** The field being typed in, or else a message, or else the keys that work here. */
export const Footer = memo(function Footer(): ReactElement {
  const { size, isHoldingKeys, field, message, hints } = useFooter();
  const top = size.rows - 1;
  if (isHoldingKeys)
    return (
      <Lines
        left={1}
        top={top}
        lines={[[span('A question has come up. Keys wait a moment…', { color: 'warning' })]]}
      />
    );
  const label = field
    ? [span(field === 'filter' ? 'Filter: ' : 'Search: ', { color: 'accent', bold: true })]
    : [];
  const last = [gap(1), ...(message.at(-1) ?? label)];
  for (const hint of hints)
    last.push(
      gap(hint.left - lineWidth(last)),
      span(keyLabel(hint.key), { color: 'accent', bold: true }),
      span(` ${hint.label}`, MUTED),
    );
  const above = message.slice(0, -1).map((line) => fit([gap(1), ...line], size.columns));
  const left = 1 + lineWidth(label);
  return (
    <>
      <Lines left={0} top={top - above.length} lines={[...above, last]} />
      {field && (
        <TextField area={{ left, top, width: (hints[0]?.left ?? size.columns) - left - 1, height: 1 }} />
      )}
    </>
  );
});
