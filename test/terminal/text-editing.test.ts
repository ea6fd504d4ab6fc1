import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editText } from '../../src/terminal/text-editing.ts';

const key = (name: string) => ({ type: 'key', name, text: [...name].length === 1 ? name : undefined });

/** The cursor is drawn as `|`. */
function edit(before: string, event: object) {
  const { text, cursor } = editText({ text: before.replace('|', ''), cursor: before.indexOf('|') }, event);
  return `${text.slice(0, cursor)}|${text.slice(cursor)}`;
}

test.each([
  ['a|c', 'b', 'ab|c'],
  ['a|b', 'enter', 'a\n|b'],
  ['|a', 'backspace', '|a'],
  ['a\n|b', 'backspace', 'a|b'],
  ['a👩‍💻|b', 'backspace', 'a|b'],
  ['a|e\u0301b', 'delete', 'a|b'],
  ['a|\nb', 'delete', 'a|b'],
  ['a|', 'delete', 'a|'],
  ['one\ntwo th|ree', 'ctrl+u', 'one\n|ree'],
  ['o|ne\ntwo', 'ctrl+k', 'o|\ntwo'],
  ['one two  |', 'ctrl+w', 'one |'],
  ['feat/add-fl|ow', 'ctrl+w', 'feat/add-|ow'],
  ['one 日本|', 'alt+b', 'one |日本'],
  ['|one two', 'ctrl+right', 'one| two'],
  ['one| two 3', 'alt+d', 'one| 3'],
  ['|🎉a', 'ctrl+d', '|a'],
  ['one\ntw|o', 'home', 'one\n|two'],
  ['o|ne\ntwo', 'end', 'one|\ntwo'],
  ['ab\nlonger|', 'up', 'ab|\nlonger'],
  ['\nab|', 'up', '|\nab'],
  ['👩‍💻|x\nabc', 'down', '👩‍💻x\na|bc'],
  ['a|bc', 'down', 'abc|'],
  ['a|b', 'f5', 'a|b'],
])('%j and %s give %j', (before, name, after) => {
  expect(edit(before, key(name))).toBe(after);
});

test('a paste keeps its lines and loses its escape sequences', () => {
  const pasted = edit('|', { type: 'paste', text: 'one\r\ntwo\rthree\x1b[2J' });
  expect(pasted).toMatch(/^one\ntwo\nthree.*\|$/);
  expect(pasted).not.toContain('\x1b');
});

test('no keys put the cursor outside the text or split a character', () => {
  const names = fc.constantFrom(
    ...'x 🎉 界 enter backspace delete left right up down home end ctrl+w ctrl+k'.split(' '),
  );
  fc.assert(
    fc.property(fc.array(names, { maxLength: 40 }), (keys) => {
      const { text, cursor } = keys.map(key).reduce(editText, { text: '', cursor: 0 });
      return (
        cursor >= 0 && cursor <= text.length && text.slice(0, cursor).isWellFormed() && text.isWellFormed()
      );
    }),
    { seed: 1 },
  );
});
