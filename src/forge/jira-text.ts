/** A node of the Atlassian Document Format, in which Jira Cloud keeps descriptions. */
export interface DocumentNode {
  type: string;
  version?: number;
  text?: string;
  attrs?: { text?: string; url?: string; shortName?: string };
  content?: DocumentNode[];
}

const BLOCKS = /^(paragraph|heading|codeBlock|tableRow|taskItem|rule)$/;

export function textOfDocument(node: DocumentNode | string | null | undefined): string {
  return (typeof node === 'string' ? node : node ? flattened(node) : '').trim();
}

export function documentOf(text: string): DocumentNode {
  const paragraphs = text
    .split('\n')
    .map((line) => ({ type: 'paragraph', content: line ? [{ type: 'text', text: line }] : [] }));
  return { type: 'doc', version: 1, content: paragraphs };
}

function flattened({ type, text, attrs, content = [] }: DocumentNode): string {
  if (type === 'hardBreak') return '\n';
  const inner =
    text ??
    (content.length > 0
      ? content.map(flattened).join('')
      : (attrs?.text ?? attrs?.url ?? attrs?.shortName ?? ''));
  return `${type === 'listItem' ? '- ' : ''}${inner}${BLOCKS.test(type) ? '\n' : ''}`;
}
