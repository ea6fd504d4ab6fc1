import { NAMED_KEYS } from '../terminal/key-names.ts';

const SYNONYMS: Record<string, string> = {
  return: 'enter',
  escape: 'esc',
  pageup: 'pgup',
  pagedown: 'pgdown',
  pgdn: 'pgdown',
  del: 'delete',
  ' ': 'space',
  control: 'ctrl',
  meta: 'alt',
  option: 'alt',
  // A terminal sends these as the same byte.
  'ctrl+m': 'enter',
  'ctrl+i': 'tab',
  'ctrl+[': 'esc',
};

/** A key as the decoder names it, from any usual spelling; undefined when it is not a key. */
export function normalizeKey(written: string): string | undefined {
  const [, prefix = '', last = ''] =
    /^((?:(?:ctrl|control|alt|meta|option|shift)[+-])*)(.+)$/is.exec(written) ?? [];
  const modifiers = new Set(
    prefix
      .toLowerCase()
      .split(/[+-]/)
      .map((name) => SYNONYMS[name] ?? name),
  );
  const isCharacter = [...last].length === 1 && last !== ' ';
  let base = isCharacter ? last : (SYNONYMS[last.toLowerCase()] ?? last.toLowerCase());
  if (!isCharacter && !NAMED_KEYS.has(base)) return undefined;
  if (isCharacter && modifiers.has('ctrl')) base = base.toLowerCase();
  else if (isCharacter && modifiers.delete('shift'))
    base = [...base.toUpperCase()].length === 1 ? base.toUpperCase() : base;
  const key = [...['alt', 'ctrl', 'shift'].filter((name) => modifiers.has(name)), base].join('+');
  return SYNONYMS[key] ?? key;
}

export function isPaletteOnly(key: string): boolean {
  return key.length > 1 && key.startsWith('_');
}
