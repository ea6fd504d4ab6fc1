// Stands in for `string-width` inside Ink and its dependencies.
export { textWidth as default } from '../text-width.ts';
