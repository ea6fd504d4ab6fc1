// Control characters, line separators, and the direction overrides that can disguise a name.
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Makes outside text safe to draw on one line. Controls stay visible, so nothing can hide. */
export function sanitize(text: string): string {
  return text.replace(UNSAFE, visibleForm);
}

/** As `sanitize`, for text whose line breaks and tabs are meant. */
export function sanitizeBlock(text: string): string {
  return text.replace(UNSAFE, (character) =>
    '\n\t'.includes(character) ? character : visibleForm(character),
  );
}

/** A program's output as a terminal would leave it: no colours, and only the last of each rewritten line. */
export function plainOutputLines(output: string): string[] {
  return output
    .replace(/\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)/g, '')
    .replace(/\r?\n$/, '')
    .split(/\r*\n/)
    .map((line) => (line.split('\r').findLast(Boolean) ?? '').replaceAll('\t', '    '));
}

function visibleForm(character: string): string {
  if (character === '\n') return '↵';
  if (character === '\t') return ' ';
  const code = character.charCodeAt(0);
  return code < 0x80 ? `^${String.fromCharCode(code ^ 0x40)}` : '\ufffd';
}
