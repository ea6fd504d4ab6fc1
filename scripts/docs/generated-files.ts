import { exampleConfig } from '../../src/config/example.ts';
import { configJsonSchema } from '../../src/config/json-schema.ts';
import { commandsPage } from './commands-page.ts';
import { keysPage } from './keys-page.ts';
import { settingsPage } from './settings-page.ts';

/** Every generated file's content, by its path in the project. */
export async function generatedFiles(): Promise<Record<string, string>> {
  return {
    'docs/keys.md': keysPage(),
    'docs/settings.md': settingsPage(),
    'config.example.yaml': exampleConfig(),
    'config.schema.json': `${JSON.stringify(configJsonSchema(), null, 2)}\n`,
    'docs/commands.md': await commandsPage(),
  };
}
