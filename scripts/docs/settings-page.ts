import type { JsonSchema } from '@valibot/to-json-schema';
import { configJsonSchema } from '../../src/config/json-schema.ts';
import { OLDER_SETTINGS, REPOSITORY_KEYS, SETTING_GROUPS } from '../../src/config/schema.ts';
import { THEME_FIELDS } from '../../src/config/themes.ts';
import { builtInThemes } from '../../themes/built-in.ts';
import { code, GENERATED_NOTE, page, table } from './markdown.ts';

export function settingsPage(): string {
  const schema = configJsonSchema();
  const properties = schema.properties as Record<string, JsonSchema>;
  const section = (title: string, keys: string[]): string[] => [
    `## ${title}`,
    fieldTable(keys.map((key) => [key, properties[key] ?? {}])),
  ];
  const themes = (isLight: boolean): string =>
    builtInThemes
      .filter((theme) => theme.isLight === isLight)
      .map(({ name }) => code(name))
      .join(', ');
  return page(
    '# Settings',
    GENERATED_NOTE,
    `[Configuration](configuration.md) says where these go and how to write commands. A repository's \`.wt\` may set ${REPOSITORY_KEYS.map(code).join(', ')}.`,
    ...Object.entries(SETTING_GROUPS).flatMap(([title, settings]) => section(title, Object.keys(settings))),
    ...section('Older names', Object.keys(OLDER_SETTINGS)),
    '## Fields of a custom command',
    fieldTable(
      Object.entries(
        schema.definitions?.command ? ((schema.definitions.command as JsonSchema).properties ?? {}) : {},
      ) as [string, JsonSchema][],
    ),
    '## Themes',
    `Dark: ${themes(false)}.`,
    `Light: ${themes(true)}.`,
    `\`terminal\` uses the terminal's own 16 colours. A custom theme has an optional \`base\`, and any of ${Object.keys(THEME_FIELDS).map(code).join(', ')}.`,
  );
}

function fieldTable(fields: [string, JsonSchema][]): string {
  return table(
    ['Key', 'Value', 'Default', 'Meaning'],
    fields.flatMap(([key, field]) => fieldRows(key, field)),
  );
}

function fieldRows(path: string, field: JsonSchema): string[][] {
  const item = field.type === 'array' ? (field.items as JsonSchema) : field;
  const kind =
    field.enum?.map((choice) => code(String(choice))).join(', ') ??
    (field.type === 'array' ? 'list' : String(field.type ?? 'any'));
  const hasDefault = field.default !== undefined && field.default !== '' && typeof field.default !== 'object';
  const isClosed = item.additionalProperties === false;
  const children = Object.entries(isClosed ? (item.properties ?? {}) : {}) as [string, JsonSchema][];
  return [
    [code(path), kind, hasDefault ? code(String(field.default)) : '', field.description ?? ''],
    ...children.flatMap(([key, child]) =>
      fieldRows(`${path}${field.type === 'array' ? '[]' : ''}.${key}`, child),
    ),
  ];
}
