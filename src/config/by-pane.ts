import * as v from 'valibot';
import { isRecord } from '../storage/stored-file.ts';
import { NAMED_KEYS } from '../terminal/key-names.ts';
import { isPaletteOnly, normalizeKey } from './key-syntax.ts';
import { type ByPane, PANE_NAMES, PARTS_OF_STATUS } from './panes.ts';
import { mapOf, unknownKey } from './value-types.ts';

/** Reads key → value, or pane → key → value, or a mix, into the second form with the keys normalised. */
export function byPane<Value>(
  value: v.GenericSchema<unknown, Value>,
): v.GenericSchema<unknown, ByPane<Value>> {
  const checked = (entries: unknown, groups: readonly string[]): v.GenericSchema => {
    if (!isRecord(entries)) return mapOf(value);
    const schemaFor = (key: string): v.GenericSchema => {
      if (groups.includes(key)) return v.lazy((inner) => checked(inner, []));
      return storedKey(key) ? value : unknownKey([...groups, ...NAMED_KEYS]);
    };
    return v.object(Object.fromEntries(Object.keys(entries).map((key) => [key, v.nullable(schemaFor(key))])));
  };
  return v.pipe(
    v.lazy((input) => checked(input, PANE_NAMES)),
    v.transform((input) => regroup<Value>(input as Record<string, unknown>)),
  );
}

function regroup<Value>(input: Record<string, unknown>): ByPane<Value> {
  const normalized = (entries: unknown): Record<string, Value> =>
    Object.fromEntries(
      Object.entries(entries ?? {}).flatMap(([written, value]) => {
        const key = storedKey(written);
        return key && value !== null ? [[key, value as Value]] : [];
      }),
    );
  return {
    universal: { ...normalized(input), ...normalized(input.universal) },
    worktrees: normalized(input.worktrees),
    status: Object.assign({}, ...[...PARTS_OF_STATUS, 'status'].map((pane) => normalized(input[pane]))),
    log: normalized(input.log),
  };
}

function storedKey(written: string): string | undefined {
  return isPaletteOnly(written) ? written : normalizeKey(written);
}
