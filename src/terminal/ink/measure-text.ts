import { textWidth } from '../text-width.ts';

/** Stands in for Ink's `measure-text.js`, whose cache would hold thousands of whole panes. */
export default function measureText(text: string): { width: number; height: number } {
  if (text === '') return { width: 0, height: 0 };
  const lines = text.split('\n');
  return { width: Math.max(...lines.map(textWidth)), height: lines.length };
}
