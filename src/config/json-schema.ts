import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import type * as v from 'valibot';
import { customCommand } from './command-schema.ts';
import { HOOK_SETTINGS } from './hook-kinds.ts';
import { PANE_NAMES } from './panes.ts';
import { layerSchema, SETTINGS } from './schema.ts';

const HOOK: JsonSchema = {
  anyOf: [
    { type: 'string' },
    {
      type: 'object',
      properties: {
        command: { type: 'string' },
        background: { type: 'boolean' },
        allow_failure: { type: 'boolean' },
      },
      required: ['command'],
      additionalProperties: false,
    },
  ],
};

/** The config file's JSON Schema, for editors. */
export function configJsonSchema(): JsonSchema {
  const schema = convert(
    layerSchema(Object.keys(SETTINGS).concat('sort_by_active', 'delta_path', 'delta_args')),
  );
  const properties = schema.properties as Record<string, JsonSchema>;
  for (const [key, { initial }] of Object.entries(SETTINGS)) {
    if (typeof initial !== 'object') Object.assign(properties[key] ?? {}, { default: initial });
  }
  // Their shape depends on the keys that are written, which the converter cannot see.
  Object.assign(
    properties.custom_commands ?? {},
    byPaneSchema({ anyOf: [{ type: 'string' }, { $ref: '#/definitions/command' }] }),
  );
  Object.assign(properties.keybindings ?? {}, byPaneSchema({ type: 'string' }));
  const { $schema: _dialect, ...command } = convert(customCommand);
  for (const kind of HOOK_SETTINGS) Object.assign(properties[kind] ?? {}, { items: HOOK });
  delete command.properties?.refusal;
  return { title: 'lwt configuration', ...schema, definitions: { command } };
}

function convert(schema: v.GenericSchema): JsonSchema {
  const converted = toJsonSchema(schema, {
    typeMode: 'output',
    errorMode: 'ignore',
    overrideSchema: ({ valibotSchema, jsonSchema }) => {
      if (valibotSchema.type === 'lazy') return {};
      return valibotSchema.type === 'object_with_rest'
        ? { ...jsonSchema, additionalProperties: false }
        : undefined;
    },
  });
  delete converted.$defs;
  return converted;
}

function byPaneSchema(value: JsonSchema): JsonSchema {
  const keys: JsonSchema = { type: 'object', additionalProperties: value };
  return { ...keys, properties: Object.fromEntries(PANE_NAMES.map((pane) => [pane, keys])) };
}
