import type { InputEvent } from './input-events.ts';
import { sanitizeBlock } from './sanitize.ts';
import { graphemes } from './text-width.ts';

/** Text of several lines, with the cursor as an offset into it. */
export interface EditedText {
  text: string;
  cursor: number;
}

/** The one editor of every text field, of one line or several. */
export function editText({ text, cursor }: EditedText, event: InputEvent): EditedText {
  const lineStart = cursor === 0 ? 0 : text.lastIndexOf('\n', cursor - 1) + 1;
  const lineEnd = endOfLine(text, cursor);
  const previous =
    cursor - ([...graphemes(text.slice(lineStart, cursor))].at(-1)?.length ?? Math.min(1, cursor));
  const next = Math.min(text.length, cursor + ([...graphemes(text.slice(cursor, lineEnd))][0]?.length ?? 1));
  // Slashes and hyphens part words too, as they do in a branch's name.
  const wordStart =
    cursor - (/^[\s/-]*[^\s/-]*/.exec(text.slice(0, cursor).split('').reverse().join(''))?.[0].length ?? 0);
  const wordEnd = cursor + (/^[\s/-]*[^\s/-]*/.exec(text.slice(cursor))?.[0].length ?? 0);
  const replace = (from: number, to: number, inserted = ''): EditedText => ({
    text: text.slice(0, from) + inserted + text.slice(to),
    cursor: from + inserted.length,
  });
  const toLineAt = (start: number): EditedText => {
    const column = [...graphemes(text.slice(lineStart, cursor))].length;
    return {
      text,
      cursor:
        start + [...graphemes(text.slice(start, endOfLine(text, start)))].slice(0, column).join('').length,
    };
  };
  if (event.type === 'paste')
    return replace(cursor, cursor, sanitizeBlock(event.text.replace(/\r\n?/g, '\n')));
  if (event.type !== 'key') return { text, cursor };
  switch (event.name) {
    case 'enter':
    case 'ctrl+j':
      return replace(cursor, cursor, '\n');
    case 'backspace':
    case 'ctrl+h':
      return replace(previous, cursor);
    case 'delete':
    case 'ctrl+d':
      return replace(cursor, next);
    case 'ctrl+u':
      return replace(lineStart, cursor);
    case 'ctrl+k':
      return replace(cursor, lineEnd);
    case 'ctrl+w':
    case 'alt+backspace':
      return replace(wordStart, cursor);
    case 'alt+d':
      return replace(cursor, wordEnd);
    case 'alt+b':
    case 'alt+left':
    case 'ctrl+left':
      return { text, cursor: wordStart };
    case 'alt+f':
    case 'alt+right':
    case 'ctrl+right':
      return { text, cursor: wordEnd };
    case 'left':
      return { text, cursor: previous };
    case 'right':
      return { text, cursor: next };
    case 'home':
    case 'ctrl+a':
      return { text, cursor: lineStart };
    case 'end':
    case 'ctrl+e':
      return { text, cursor: lineEnd };
    case 'up':
      return toLineAt(lineStart < 2 ? 0 : text.lastIndexOf('\n', lineStart - 2) + 1);
    case 'down':
      return lineEnd === text.length ? { text, cursor: lineEnd } : toLineAt(lineEnd + 1);
    default:
      return replace(cursor, cursor, sanitizeBlock(event.text ?? ''));
  }
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end === -1 ? text.length : end;
}
