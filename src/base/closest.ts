import { distance } from 'fastest-levenshtein';

/** The known word that `typed` is most likely a slip for, if any is near. */
export function closest(typed: string, known: readonly string[]): string | undefined {
  const scored = known.map((word) => ({ word, edits: distance(typed.toLowerCase(), word.toLowerCase()) }));
  const [best] = scored.sort((a, b) => a.edits - b.edits);
  return best && best.edits <= Math.max(2, typed.length / 2) && best.edits < best.word.length
    ? best.word
    : undefined;
}
