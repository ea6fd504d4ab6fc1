import { type Document, isCollection, isMap, isNode, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { LwtError } from '../base/errors.ts';

export type KeyPath = readonly (string | number)[];

export interface YamlFile {
  data: unknown;
  /** The line of the value at `path`, or of its nearest ancestor that is written out. */
  lineOf(path: KeyPath): number;
}

const MOST_ALIASES = 200;
const DEEPEST = 50;
/** Copied from a web page, a space may be one that YAML takes for a letter. */
const ODD_SPACE = /^[ -]*(?:[\w.+-]+:?)?[\u00a0\u2007\u202f]/m;
const CODE_FENCE = /^```/m;
const MOST_VALUES = 100_000;

/** Scalars stay text; the schema knows which are meant as numbers or booleans. */
export function parseYamlDocument(text: string, lineCounter?: LineCounter): Document {
  // yaml's own check for repeated keys takes quadratic time, so it is made below.
  return parseDocument(text, {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter,
  });
}

export function parseYamlFile(path: string, text: string): YamlFile {
  const lines = new LineCounter();
  const fail = (offset: number, cause: string, hint: string): never => {
    throw new LwtError('config', `${path}:${lines.linePos(offset).line || 1}: ${cause}`, { hint });
  };
  const document = parseYamlDocument(text, lines);
  const [error] = document.errors;
  const failOnOddSpace = (offset: number): never =>
    fail(offset, 'a no-break space stands beside this key', 'Type an ordinary space there.');
  const failOnDepth = (offset: number): never =>
    fail(offset, `it is nested more than ${DEEPEST} levels deep`, 'Flatten it; no setting needs that many.');
  if (document.errors.some(({ code }) => code === 'RESOURCE_EXHAUSTION')) failOnDepth(error?.pos[0] ?? 0);
  if (error && ODD_SPACE.test(text)) failOnOddSpace(text.search(ODD_SPACE));
  if (error && CODE_FENCE.test(text))
    fail(text.search(CODE_FENCE), 'this line is a Markdown code fence', 'Remove the ``` lines.');
  if (error?.code === 'MULTIPLE_DOCS')
    fail(error.pos[0], 'a second YAML document starts here', 'Remove the --- line.');
  if (error) fail(error.pos[0], error.message, 'Check the indentation and quotes there.');
  const checkDepth = (ancestors: readonly unknown[], offset: number): void => {
    if (ancestors.filter(isCollection).length >= DEEPEST) failOnDepth(offset);
  };
  let aliases = 0;
  visit(document, {
    Seq: (_key, node, ancestors) => checkDepth(ancestors, offsetOf(node)),
    Scalar(key, { value, range, type }) {
      const offset = range?.[0] ?? 0;
      const hidesKey =
        key === 'key' ? /^\s|\s$/.test(String(value)) : /^[\w.+-]+:[\u00a0\u2007\u202f]/.test(String(value));
      if (type === 'PLAIN' && hidesKey) failOnOddSpace(offset);
      // Bytes from another code page are harmless in a comment, but in a value they can only be guessed at.
      if (/[\ufffd\0]/.test(String(value)))
        fail(offset, 'this is not UTF-8 or UTF-16 text', 'Save the file as UTF-8.');
    },
    Map(_key, { items, range }, ancestors) {
      checkDepth(ancestors, range?.[0] ?? 0);
      const seen = new Set<string>();
      for (const { key } of items) {
        if (seen.has(keyText(key)))
          fail(offsetOf(key), `${keyText(key)} is set twice`, 'Remove one of the two.');
        if (keyText(key) !== '<<') seen.add(keyText(key));
      }
    },
    Alias(_key, alias) {
      if (++aliases > MOST_ALIASES)
        fail(offsetOf(alias), `more than ${MOST_ALIASES} aliases`, 'Write the values out.');
      if (!alias.resolve(document))
        fail(
          offsetOf(alias),
          `no anchor is named ${alias.source}`,
          'Put a value that starts with * in quotes.',
        );
    },
  });
  try {
    const data: unknown = document.toJS({ maxAliasCount: 10 * MOST_ALIASES }) ?? {};
    countValues(data, { left: MOST_VALUES });
    return { data, lineOf: (keys) => lines.linePos(offsetAt(document.contents, keys)).line || 1 };
  } catch (cause) {
    const isMerge = cause instanceof Error && cause.message.startsWith('Merge');
    return fail(
      0,
      isMerge ? cause.message : 'its aliases expand to too many values',
      'Write the values out.',
    );
  }
}

/** Aliases share one object, so only a walk shows how large the data is, or that it holds itself. */
function countValues(data: unknown, budget: { left: number }): void {
  if (--budget.left < 0) throw new RangeError('too many values');
  if (typeof data === 'object' && data !== null)
    for (const value of Object.values(data)) countValues(value, budget);
}

function offsetAt(node: unknown, [first, ...rest]: KeyPath, fallback = 0): number {
  const pair = isMap(node) ? node.items.find(({ key }) => keyText(key) === first) : undefined;
  if (pair) return offsetAt(pair.value, rest, offsetOf(pair.key));
  const item = isSeq(node) && typeof first === 'number' ? node.items[first] : undefined;
  return item ? offsetAt(item, rest, offsetOf(item)) : fallback;
}

function keyText(key: unknown): string {
  return isNode(key) && 'source' in key ? String(key.source) : String(key);
}

function offsetOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}
