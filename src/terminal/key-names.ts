import type { KeyEvent } from './input-events.ts';

const CONTROL_KEYS: Record<string, string> = {
  '\r': 'enter',
  '\t': 'tab',
  '\x7f': 'backspace',
  '\x1b': 'esc',
  '\0': 'ctrl+space',
};

const LETTER_KEYS: Record<string, string> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  H: 'home',
  F: 'end',
  P: 'f1',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
  Z: 'shift+tab',
};

const NUMBERED_KEYS: Record<string, string> = {
  1: 'home',
  2: 'insert',
  3: 'delete',
  4: 'end',
  5: 'pgup',
  6: 'pgdown',
  7: 'home',
  8: 'end',
  11: 'f1',
  12: 'f2',
  13: 'f3',
  14: 'f4',
  15: 'f5',
  17: 'f6',
  18: 'f7',
  19: 'f8',
  20: 'f9',
  21: 'f10',
  23: 'f11',
  24: 'f12',
};

export const NAMED_KEYS: ReadonlySet<string> = new Set([
  'enter',
  'tab',
  'backspace',
  'esc',
  'space',
  'up',
  'down',
  'left',
  'right',
  ...Object.values(NUMBERED_KEYS),
]);

export function characterKey(character: string): KeyEvent {
  const control = CONTROL_KEYS[character];
  if (control) return { type: 'key', name: control };
  const code = character.charCodeAt(0);
  if (code < 0x20) return { type: 'key', name: `ctrl+${String.fromCharCode(code + 0x40).toLowerCase()}` };
  return { type: 'key', name: character === ' ' ? 'space' : character, text: character };
}

/** The key for `ESC [ parameters final` or `ESC O final`, if it is one. */
export function sequenceKey(parameters: string, final: string): KeyEvent | undefined {
  const [first = '', modifiers = '1', third] = parameters.split(';');
  // Terminals in an extended key mode send the character's code instead of a name.
  const code = final === 'u' ? first : first === '27' ? third : undefined;
  const isCharacter = code !== undefined && /^\d{1,5}$/.test(code);
  const named = final === '~' ? NUMBERED_KEYS[first] : LETTER_KEYS[final];
  const base = isCharacter ? characterKey(String.fromCodePoint(Number(code))).name : named;
  if (!base) return undefined;
  const bits = Number(modifiers) - 1;
  return {
    type: 'key',
    name: `${bits & 2 ? 'alt+' : ''}${bits & 4 ? 'ctrl+' : ''}${bits & 1 ? 'shift+' : ''}${base}`,
  };
}
