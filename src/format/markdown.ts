import { BOLD, type Line, MUTED, type Style, span } from '../terminal/line.ts';

/** Enough Markdown for a note at a glance: headings, lists, checkboxes, bold and code. */
export function markdownLines(note: string): Line[] {
  const lines = note.split('\n').filter((line) => line.trim() !== '' && !line.startsWith('```'));
  return lines.map((line): Line => {
    const [, heading] = /^#{1,6}\s+(.*)/.exec(line) ?? [];
    if (heading) return inline(heading, { ...BOLD, color: 'accent' });
    const [, indent = '', box, item] = /^(\s*)[-*+]\s+(?:\[([ xX])\]\s+)?(.*)/.exec(line) ?? [];
    if (item === undefined) return inline(line);
    if (box === undefined) return [span(`${indent}• `, MUTED), ...inline(item)];
    return box === ' '
      ? [span(`${indent}[ ] `), ...inline(item)]
      : [span(`${indent}[x] `, { color: 'success' }), ...inline(item, MUTED)];
  });
}

function inline(text: string, style: Style = {}): Line {
  return text.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map((piece, index) => {
    if (index % 2 === 0) return span(piece, style);
    return piece.startsWith('`')
      ? span(piece.slice(1, -1), { color: 'info' })
      : span(piece.slice(2, -2), { ...style, ...BOLD });
  });
}
