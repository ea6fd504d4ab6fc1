import stockSanitize from 'stock:sanitize-ansi';

// Anything but plain colour codes, and the combining marks that Ink moves across them.
const NEEDS_WORK = /[\x00-\x09\x0b-\x1a\x1c-\x1f\x7f-\x9f]|\x1b(?!\[[0-9;]*m(?!\p{Mark}))/u;

const LINKS = /\x1b\]8;;[!-~]*\x07/g;

/** Stands in for Ink's `sanitize-ansi.js`, which tokenises every text on every frame. */
export default function sanitizeAnsi(text: string): string {
  return NEEDS_WORK.test(text.replace(LINKS, '')) ? stockSanitize(text) : text;
}
