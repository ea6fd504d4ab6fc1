import * as v from 'valibot';
import { closest } from '../base/closest.ts';
import { isRecord } from '../storage/stored-file.ts';

// Every scalar arrives as the text that was written, from YAML, git config and flags alike, so that
// `007` stays a name and `no` can be a key. These types say how to read it, and what they expected.

type Schema<Output> = v.GenericSchema<unknown, Output>;

const TRUTH: Record<string, boolean> = {
  true: true,
  yes: true,
  y: true,
  on: true,
  1: true,
  false: false,
  no: false,
  n: false,
  off: false,
  0: false,
};

export function coerced<Inner extends v.GenericSchema>(
  convert: (input: unknown) => unknown,
  schema: Inner,
): Schema<v.InferOutput<Inner>> {
  return v.pipe(v.unknown(), v.transform(convert), schema);
}

function fromText(convert: (text: string) => unknown): (input: unknown) => unknown {
  return (input) => (typeof input === 'string' ? (convert(input.trim().toLowerCase()) ?? input) : input);
}

export const text: Schema<string> = v.string('text');

export const flag: Schema<boolean> = coerced(
  fromText((word) => TRUTH[word]),
  v.boolean('true or false'),
);

export const wholeNumber: Schema<number> = coerced(
  fromText((digits) =>
    /^\+?\d+(_\d+)*(\.0{1,2})?$/.test(digits) ? Number(digits.replaceAll('_', '')) : undefined,
  ),
  v.number('a whole number, 0 or more, in digits'),
);

export const decimal: Schema<number> = coerced(
  fromText((digits) => (/^(\d+\.?\d*|\.\d+)$/.test(digits) ? Number(digits) : undefined)),
  v.number('a number such as 2.5'),
);

const COLOR = 'a colour such as "#bd93f9", in quotes';
export const color: Schema<string> = coerced(
  fromText((hex) => hex.replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3')),
  v.pipe(v.string(COLOR), v.regex(/^#[0-9a-fA-F]{6}$/, COLOR)),
);

export function oneOf<const Choices extends readonly string[]>(choices: Choices): Schema<Choices[number]> {
  const known = fromText((word) => choices.find((choice) => choice === word));
  return coerced(known, v.picklist(choices, `one of ${choices.join(', ')}`));
}

/** A lone value counts as a list of one. */
export function listOf<Item>(item: Schema<Item>): Schema<Item[]> {
  return coerced(asList, v.array(item));
}

export function asList(input: unknown): unknown[] {
  return [input].flat().filter((each) => each !== null && each !== '');
}

/** Rejects a key as unknown, which the loader turns into a warning. */
export function unknownKey(known: readonly string[]): v.NeverSchema<v.ErrorMessage<v.NeverIssue>> {
  return v.never(known.join(' '));
}

export function unknownKeyAdvice(key: string, issue: v.GenericIssue): string {
  const nearest = closest(key, issue.message.split(' '));
  return nearest ? ` Did you mean ${nearest}?` : '';
}

/** Known keys only. A key with nothing after it counts as not set, unless `keepsEmpty`. */
export function mapping<const Entries extends v.ObjectEntries>(
  entries: Entries,
  keepsEmpty = false,
): Schema<v.InferOutput<v.ObjectSchema<Entries, undefined>>> {
  const expectation = (issue: v.GenericIssue): string =>
    issue.path ? 'a value' : 'a block of "key: value" lines';
  const schema = v.objectWithRest(entries, unknownKey(Object.keys(entries)), expectation);
  return coerced(
    keepsEmpty ? notAList : withoutEmpty,
    schema as Schema<v.InferOutput<v.ObjectSchema<Entries, undefined>>>,
  );
}

export function mapOf<Value>(value: Schema<Value>): Schema<Record<string, Value>> {
  return coerced(withoutEmpty, v.record(v.string(), value, 'a block of "name: value" lines'));
}

export function described<Output>(schema: Schema<Output>, description: string): Schema<Output> {
  return v.pipe(schema, v.description(description));
}

function withoutEmpty(input: unknown): unknown {
  return isRecord(input)
    ? Object.fromEntries(Object.entries(input).filter(([, value]) => value !== null))
    : notAList(input);
}

// valibot would take a list for an object with the keys 0, 1, 2.
function notAList(input: unknown): unknown {
  if (!Array.isArray(input)) return input;
  return input.length === 0
    ? {}
    : `[${input.map((item) => (typeof item === 'string' ? item : '…')).join(', ')}]`;
}
