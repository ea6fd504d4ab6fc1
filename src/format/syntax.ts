import { basename } from 'node:path';
import type { createLowlight } from 'lowlight';
import type { Color } from '../terminal/line.ts';

type Highlighter = ReturnType<typeof createLowlight>;
type Node = ReturnType<Highlighter['highlight']>['children'][number];

/** A stretch of text in one colour. */
export interface Token {
  text: string;
  color: Color | undefined;
}

const LONGEST_COLOURED = 400;
const COLORS: Record<string, Color> = {
  keyword: 'accent',
  'selector-tag': 'accent',
  name: 'accent',
  section: 'accent',
  bullet: 'accent',
  string: 'warning',
  regexp: 'warning',
  code: 'warning',
  number: 'info',
  literal: 'info',
  type: 'info',
  built_in: 'info',
  attr: 'info',
  attribute: 'info',
  symbol: 'info',
  meta: 'info',
  link: 'info',
  title: 'success',
  'selector-class': 'success',
  'selector-id': 'success',
  comment: 'muted',
  doctag: 'muted',
  quote: 'muted',
};
/** Where the library knows a language by another name than the file's ending. */
const LANGUAGES: Record<string, string> = {
  vue: 'xml',
  svelte: 'xml',
  htm: 'xml',
  gemfile: 'ruby',
  rakefile: 'ruby',
  txt: '',
};
const HAS_BLOCK_COMMENTS = /^([cm]?[jt]sx?|c|h|cc|cpp|hpp|cs|go|rs|java|kt|swift|php)$/;

let highlighter: Highlighter | undefined;

/** Until this has resolved, lines are plain. */
export async function loadSyntaxColors(): Promise<void> {
  const { common, createLowlight: create } = await import('lowlight');
  highlighter ??= create(common);
}

/** Each line is coloured by itself, so that only those in view cost anything. */
export function tokensOf(path: string, text: string): Token[] {
  const ending = basename(path).toLowerCase().split('.').at(-1) ?? '';
  const language = Object.hasOwn(LANGUAGES, ending) ? LANGUAGES[ending] : ending;
  if (!language || text.length > LONGEST_COLOURED || !highlighter?.registered(language))
    return [{ text, color: undefined }];
  // The middle of a block comment cannot be told from the line alone, but by custom it starts with a star.
  if (HAS_BLOCK_COMMENTS.test(ending) && /^\s*\*(\s|\/|$)/.test(text)) return [{ text, color: 'muted' }];
  return highlighter
    .highlight(language, text, { prefix: '' })
    .children.flatMap((node) => flatten(node, undefined));
}

function flatten(node: Node, outer: Color | undefined): Token[] {
  if (node.type === 'text') return [{ text: node.value, color: outer }];
  if (node.type !== 'element') return [];
  const [scope = ''] = [node.properties.className].flat();
  const color = scope === 'subst' ? undefined : (COLORS[String(scope)] ?? outer);
  return node.children.flatMap((child) => flatten(child, color));
}
