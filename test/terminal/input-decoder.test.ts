import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputDecoder } from '../../src/terminal/input-decoder.ts';

function decode(...chunks: string[]) {
  const decoder = new InputDecoder();
  return [...chunks.flatMap((chunk) => decoder.push(chunk)), ...decoder.flush()];
}

const KEYS = {
  j: 'j',
  J: 'J',
  ' ': 'space',
  '🎉': '🎉',
  '\r': 'enter',
  '\n': 'ctrl+j',
  '\x05': 'ctrl+e',
  '\x7f': 'backspace',
  '\x1bt': 'alt+t',
  '\x1b\r': 'alt+enter',
  '\x1b[A': 'up',
  '\x1bOB': 'down',
  '\x1b[1;5D': 'ctrl+left',
  '\x1b[Z': 'shift+tab',
  '\x1b[1~': 'home',
  '\x1b[F': 'end',
  '\x1b[6~': 'pgdown',
  '\x1bOP': 'f1',
  '\x1b[15~': 'f5',
  '\x1b[112;5u': 'ctrl+p',
  '\x1b[27;5;13~': 'ctrl+enter',
};
const OTHERS = {
  '\x1b[<0;10;3M': [{ type: 'mouse', button: 'left', column: 9, row: 2 }],
  '\x1b[<0;10;3m': [],
  '\x1b[200~a\r\x1b[Ab\x1b[201~': [{ type: 'paste', text: 'a\r\x1b[Ab' }],
  '\x1b]11;rgb:ffff/ffff/f0f0\x1b\\': [{ type: 'background', isLight: true }],
  '\x1b]11;rgb:28/2a/36\x07': [{ type: 'background', isLight: false }],
  '\x1b[?62;4c': [{ type: 'attributes' }],
  '\x1b[I': [],
};

test.each(Object.entries({ ...KEYS, '\x1b': 'esc', '\x1b[': 'alt+[' }))('%j is %s', (input, name) => {
  expect(decode(input)).toMatchObject([{ type: 'key', name }]);
});

test.each(Object.entries(OTHERS))('%j is not a key', (input, events) => {
  expect(decode(input)).toEqual(events);
});

test('events do not depend on how input is split across reads', () => {
  const inputs = fc.array(fc.constantFrom(...Object.keys(KEYS), ...Object.keys(OTHERS)), { maxLength: 8 });
  fc.assert(
    fc.property(inputs, (sequences) => {
      expect(decode(...sequences.join(''))).toEqual(sequences.flatMap((sequence) => decode(sequence)));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('no input leaves the decoder unable to read the next key', () => {
  const noise = fc.array(
    fc.constantFrom('\x1b', '[', ']', 'O', '<', ';', '1', '200', '~', 'u', 'M', '\\', '\x07', '9999999'),
    { maxLength: 12 },
  );
  fc.assert(
    fc.property(noise, (parts) => {
      const decoder = new InputDecoder();
      decoder.push(parts.join(''));
      decoder.flush();
      expect(decoder.push('j')).toMatchObject([{ name: 'j' }]);
    }),
    { seed: 2, numRuns: 1000 },
  );
});
