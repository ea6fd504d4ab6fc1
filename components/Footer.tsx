import type { ReactElement } from 'react';
import { keyLabel } from '../src/format/key-labels.ts';
import { activeListId, activeScopes, workingKey } from '../src/store/bindings.ts';
import { topDialog } from '../src/store/dialogs.ts';
import { listState } from '../src/store/lists.ts';
import type { Message } from '../src/store/messages.ts';
import type { AppState } from '../src/store/store.ts';
import { gap, joinLines, type Line, lineWidth, MUTED, span, spread } from '../src/terminal/line.ts';
import { Lines } from './Lines.tsx';
import { TextField } from './TextField.tsx';

const MESSAGE_MARKS = { info: '', success: '✓ ', warning: '! ', error: '✗ ' };
const SEPARATOR = gap(2);

/** The field being typed in, or else a message, or else the keys that work here. */
export function Footer({ state }: { state: AppState }): ReactElement {
  const width = state.size.columns - 2;
  const top = state.size.rows - 1;
  if (state.unseenDialogId !== undefined && state.unseenDialogId === topDialog(state)?.id)
    return (
      <Lines
        left={1}
        top={top}
        lines={[[span('A question has come up. Keys wait a moment…', { color: 'warning' })]]}
      />
    );
  const list = listState(state, activeListId(state));
  if (!list.editing || activeScopes(state)[0] !== list.editing) {
    const line = state.shownMessage ? messageLine(state, state.shownMessage, width) : keysLine(state, width);
    return <Lines left={1} top={top} lines={[line]} />;
  }
  const label = [span(list.editing === 'filter' ? 'Filter: ' : 'Search: ', { color: 'accent', bold: true })];
  const keys = hints(state, width >> 1);
  return (
    <>
      <Lines left={1} top={top} lines={[spread(label, keys, width)]} />
      <TextField
        key={`${list.editing} ${state.fieldRevision}`}
        value={list[list.editing]}
        area={{
          left: 1 + lineWidth(label),
          top,
          width: width - lineWidth(label) - lineWidth(keys) - 1,
          height: 1,
        }}
      />
    </>
  );
}

function messageLine(state: AppState, { level, text, details }: Message, width: number): Line {
  const line = [span(MESSAGE_MARKS[level] + text, { color: level })];
  const hasMore = details !== undefined || lineWidth(line) > width;
  return spread(line, hasMore ? hint(state, 'settings-messages', 'more') : [], width);
}

function keysLine(state: AppState, width: number): Line {
  const always = joinLines(
    [
      hint(state, 'app-palette', 'palette'),
      hint(state, 'settings-help', 'help'),
      hint(state, 'app-quit', 'quit'),
    ],
    SEPARATOR,
  );
  return spread(hints(state, width - lineWidth(always) - 2), always, width);
}

/** As many as fit, those of the narrowest scope first. */
function hints(state: AppState, room: number): Line {
  const menuKeys =
    activeScopes(state)[0] === 'menu' ? [keyHint('j/k', 'move'), keyHint('enter', 'choose')] : [];
  let line = joinLines(menuKeys, SEPARATOR);
  const shown = new Set<string>();
  for (const scope of activeScopes(state)) {
    for (const binding of state.bindings) {
      if (binding.scope !== scope || !binding.hint || shown.has(binding.id) || binding.whyDisabled?.(state))
        continue;
      shown.add(binding.id);
      const longer = joinLines([line, hint(state, binding.id, binding.hint)], SEPARATOR);
      if (lineWidth(longer) > room) return line;
      line = longer;
    }
  }
  return line;
}

function hint(state: AppState, id: string, label: string): Line {
  const key = workingKey(state, id);
  return key ? keyHint(keyLabel(key), label) : [];
}

function keyHint(key: string, label: string): Line {
  return [span(key, { color: 'accent', bold: true }), span(` ${label}`, MUTED)];
}
