import { commandsPage } from './commands-page.ts';
import { keysPage } from './keys-page.ts';

/** Every generated file's content, by its path in the project. */
export async function generatedFiles(): Promise<Record<string, string>> {
  return {
    'docs/keys.md': keysPage(),
    'docs/commands.md': await commandsPage(),
  };
}
