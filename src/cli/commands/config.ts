import { existsSync } from 'node:fs';
import { LwtError } from '../../base/errors.ts';
import { abbreviateHome } from '../../base/paths.ts';
import { warn } from '../../base/warnings.ts';
import type { Config } from '../../config/config.ts';
import { loadConfig } from '../../config/load.ts';
import { editableFile } from '../../config/sources.ts';
import { readConfigBytes } from '../../config/text-file.ts';
import { count } from '../../format/words.ts';
import { editFile } from '../../launchers/editor.ts';
import { configuredRepository } from '../../operations/repository/workspace.ts';
import { writeAtomically } from '../../storage/atomic-write.ts';
import { sanitizeBlock } from '../../terminal/sanitize.ts';
import type { CommandResult, CommandSpec, Invocation } from '../command.ts';
import { configRequest, openIfInRepository } from '../open.ts';

export const command: CommandSpec = {
  name: 'config',
  summary: 'Show, create, edit or check the configuration',
  examples: ['lwt config show', 'lwt config edit'],
  subcommands: [
    {
      name: 'show',
      summary: 'Print the settings in force, each with where it comes from',
      examples: ['lwt config show', 'lwt config show --json'],
      async run(invocation) {
        const { effectiveSettings, annotatedYaml } = await import('../../config/show.ts');
        const config = await load(invocation);
        for (const warning of config.warnings) warn(warning);
        return { json: effectiveSettings(config), text: sanitizeBlock(annotatedYaml(config)) };
      },
    },
    {
      name: 'init',
      summary: "Create your config file: a commented example, or a copy of LazyWorktree's",
      examples: ['lwt config init'],
      async run(invocation) {
        const { path } = editableFile(configRequest(invocation));
        if (existsSync(path))
          throw new LwtError('refused', `${path} already exists`, {
            hint: 'Change it with lwt config edit.',
          });
        await createFile(invocation);
        return { json: { path }, text: path };
      },
    },
    {
      name: 'edit',
      summary: 'Open your config file in your editor, then check it',
      examples: ['lwt config edit'],
      async run(invocation) {
        const { path } = editableFile(configRequest(invocation));
        if (!existsSync(path)) await createFile(invocation);
        // A broken file is the usual reason for editing it.
        const editor = await load(invocation).then(
          ({ settings }) => settings.editor,
          () => '',
        );
        await editFile(editor, path);
        return check(invocation);
      },
    },
    {
      name: 'check',
      summary: 'Report mistakes in every layer; exit 2 on a wrong value',
      examples: ['lwt config check'],
      run: check,
    },
    {
      name: 'schema',
      summary: "Print the config file's JSON Schema",
      examples: ['lwt config schema > lwt.schema.json'],
      async run() {
        const json = (await import('../../config/json-schema.ts')).configJsonSchema();
        return { json, text: JSON.stringify(json, null, 2) };
      },
    },
  ],
};

/** With every warning, also those about action ids, which the loader cannot judge. */
export async function load(invocation: Invocation): Promise<Config> {
  const opened = await openIfInRepository(invocation);
  const config = await loadConfig(configRequest(invocation), opened && configuredRepository(opened));
  const { keybindingWarnings } = await import('../../actions/machinery/keymap.ts');
  return {
    ...config,
    warnings: [
      ...config.warnings,
      ...keybindingWarnings(config.settings.keybindings, config.origins.keybindings),
    ],
  };
}

async function check(invocation: Invocation): Promise<CommandResult> {
  const { files, warnings, mistakes } = await load(invocation);
  const [mistake] = mistakes;
  if (mistake)
    throw new LwtError('config', mistake.message, {
      hint: mistake.hint,
      details: mistakes
        .slice(1)
        .map(({ message }) => message)
        .join('\n'),
    });
  for (const warning of warnings) warn(warning);
  const checked =
    files.length > 0 ? files.map(abbreviateHome).join(', ') : 'no config file; the defaults apply';
  return {
    json: { ok: true, files, warnings },
    text: `OK${warnings.length > 0 ? `, with ${count(warnings.length, 'warning')}` : ''}: ${checked}`,
  };
}

async function createFile(invocation: Invocation): Promise<void> {
  const { path, startsFrom } = editableFile(configRequest(invocation));
  const { exampleConfig } = await import('../../config/example.ts');
  writeAtomically(path, (startsFrom && readConfigBytes(startsFrom)) || exampleConfig(), 0o644);
}
