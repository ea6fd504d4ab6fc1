import type { Document } from 'yaml';
import type { Metadata } from '../../storage/metadata.ts';
import { isRecord } from '../../storage/stored-file.ts';

/** lwt's name for each field of a note, with LazyWorktree's. */
const STORED_NAMES = {
  note: 'note',
  icon: 'icon',
  color: 'color',
  isBold: 'bold',
  description: 'description',
  tags: 'tags',
} as const;

export const NOTE_FIELDS = Object.keys(STORED_NAMES) as (keyof typeof STORED_NAMES)[];

export type Note = Pick<Metadata, keyof typeof STORED_NAMES | 'updatedAt'>;

const FRONT_MATTER = /^---[ \t]*\n((?:.*\n)*?)---[ \t]*(?:\n|$)/;

/** What is empty or of the wrong kind is left out. */
export function fromStoredNote(stored: unknown): Note {
  const fields = isRecord(stored) ? stored : {};
  const text = (value: unknown): string | undefined =>
    (typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '') || undefined;
  const tags = [fields.tags].flat().flatMap((tag) => text(tag) ?? []);
  return {
    note: text(fields.note),
    icon: text(fields.icon),
    color: text(fields.color),
    isBold: fields.bold === true || undefined,
    description: text(fields.description),
    tags: tags.length > 0 ? tags : undefined,
    updatedAt: Number(fields.updated_at) || undefined,
  };
}

/** Every field is there, so that one which is undefined can take a stored one away. */
export function toStoredNote(note: Note): Record<string, unknown> {
  const fields = NOTE_FIELDS.map((field) => [
    STORED_NAMES[field],
    isBlank(note[field]) ? undefined : note[field],
  ]);
  return { ...Object.fromEntries(fields), updated_at: note.updatedAt };
}

export function hasNote(note: Note | undefined): boolean {
  return NOTE_FIELDS.some((field) => !isBlank(note?.[field]));
}

export function isBlank(value: Note[keyof Note]): boolean {
  return !value || (Array.isArray(value) && value.length === 0);
}

/** `hasOtherKeys` tells of front matter that is somebody else's too. Text that only looks like front matter is text. */
export async function parseMarkdownNote(
  text: string,
): Promise<{ note: Note; hasFrontMatter: boolean; hasOtherKeys: boolean }> {
  const { document, body } = await split(text);
  const fields: Record<string, unknown> = document?.toJS() ?? {};
  const known = Object.keys(toStoredNote({}));
  return {
    note: fromStoredNote({ ...fields, note: body }),
    hasFrontMatter: document !== undefined,
    hasOtherKeys: Object.keys(fields).some((key) => !known.includes(key)),
  };
}

/** Keeps the keys and comments of the earlier front matter that are not lwt's. Empty when there is nothing to keep. */
export async function markdownNote(note: Note, earlier: string): Promise<string> {
  const { Document, isMap } = await import('yaml');
  const document = (await split(earlier)).document ?? new Document({});
  const { note: _body, ...fields } = toStoredNote(hasNote(note) ? note : {});
  for (const [key, value] of Object.entries(fields)) {
    if (value === undefined) document.delete(key);
    else document.set(key, value);
  }
  const head =
    isMap(document.contents) && document.contents.items.length > 0
      ? `---\n${document.toString({ lineWidth: 0 })}---\n`
      : '';
  return `${head}${note.note ? `${note.note}\n` : ''}`;
}

async function split(text: string): Promise<{ document?: Document; body: string }> {
  const [whole, yaml] = FRONT_MATTER.exec(text) ?? [];
  if (!whole || !yaml) return { body: text };
  const { parseDocument, isMap } = await import('yaml');
  const document = parseDocument(yaml, { logLevel: 'silent' });
  return document.errors.length === 0 && isMap(document.contents)
    ? { document, body: text.slice(whole.length) }
    : { body: text };
}
