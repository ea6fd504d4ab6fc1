import type { ReactElement } from 'react';
import { memo } from 'react';
import { type FooterView, type KeyHint, useFooter } from '../hooks/use-footer.ts';
import type { Message } from '../src/store/state.ts';
import { gap, joinLines, type Line, lineWidth, MUTED, span, spread } from '../src/terminal/line.ts';
import { Lines } from './Lines.tsx';
import { TextField } from './TextField.tsx';

const MESSAGE_MARKS = { info: '', success: '✓ ', warning: '! ', error: '✗ ' };
const SEPARATOR = gap(2);

/** The field being typed in, or else a message, or else the keys that work here. */
export const Footer = memo(function Footer(): ReactElement {
  const view = useFooter();
  const { size, field, message } = view;
  const width = size.columns - 2;
  const top = size.rows - 1;
  if (view.isHoldingKeys)
    return (
      <Lines
        left={1}
        top={top}
        lines={[[span('A question has come up. Keys wait a moment…', { color: 'warning' })]]}
      />
    );
  if (!field)
    return (
      <Lines
        left={1}
        top={top}
        lines={[message ? messageLine(view, message, width) : keysLine(view, width)]}
      />
    );
  const label = [span(field.kind === 'filter' ? 'Filter: ' : 'Search: ', { color: 'accent', bold: true })];
  const keys = hintsLine(view.hints, width >> 1);
  return (
    <>
      <Lines left={1} top={top} lines={[spread(label, keys, width)]} />
      <TextField
        key={`${field.kind} ${field.revision}`}
        value={field.value}
        area={{
          left: 1 + lineWidth(label),
          top,
          width: width - lineWidth(label) - lineWidth(keys) - 1,
          height: 1,
        }}
      />
    </>
  );
});

function messageLine({ messagesHint }: FooterView, { level, text, details }: Message, width: number): Line {
  const line = [span(MESSAGE_MARKS[level] + text, { color: level })];
  const hasMore = details !== undefined || lineWidth(line) > width;
  return spread(line, hasMore ? hintsLine(messagesHint) : [], width);
}

function keysLine({ hints, constantHints }: FooterView, width: number): Line {
  const constant = hintsLine(constantHints);
  return spread(hintsLine(hints, width - lineWidth(constant) - 2), constant, width);
}

/** As many as fit. */
function hintsLine(hints: readonly KeyHint[], room = Number.POSITIVE_INFINITY): Line {
  let line: Line = [];
  for (const { key, label } of hints) {
    const hint = [span(key, { color: 'accent', bold: true }), span(` ${label}`, MUTED)];
    const longer = joinLines([line, hint], SEPARATOR);
    if (lineWidth(longer) > room) break;
    line = longer;
  }
  return line;
}
