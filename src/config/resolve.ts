import { closest } from '../base/closest.ts';
import { digest } from '../base/digest.ts';
import { LwtError } from '../base/errors.ts';
import { abbreviateHome } from '../base/paths.ts';
import type { Config, RepositoryFile } from './config.ts';
import { mergeByPane } from './panes.ts';
import { defaultSettings, REPOSITORY_KEYS, SETTINGS, type Settings } from './schema.ts';
import type { SourceFile, Sources } from './sources.ts';
import { findTheme, themeNames } from './themes.ts';
import { type RawLayer, validateLayer } from './validate.ts';
import { parseYamlFile } from './yaml-file.ts';

/** Parses, checks and merges the layers; later ones win. */
export function resolveConfig(sources: Sources): Config {
  const config: Config = {
    settings: defaultSettings(),
    origins: {},
    warnings: [],
    files: [],
    repositoryFile: undefined,
  };
  const apply = (layer: RawLayer, values = validateLayer(layer, config.warnings)): void => {
    config.settings = merge(config.settings, values);
    for (const key of Object.keys(values)) config.origins[key] = layer.whereIs([key]);
  };
  for (const file of sources.userFiles) apply(fileLayer(file));
  if (sources.repositoryFile) {
    const layer = { ...fileLayer(sources.repositoryFile), keys: REPOSITORY_KEYS };
    // What runs is kept apart from the settings, where only an approval can reach it.
    const {
      init_commands = [],
      terminate_commands = [],
      custom_commands,
      ...inert
    } = validateLayer(layer, config.warnings);
    apply(layer, inert);
    config.repositoryFile = repositoryFile(sources.repositoryFile, {
      init_commands,
      terminate_commands,
      custom_commands,
    });
  }
  apply(gitLayer(sources.gitValues));
  apply({ data: { ...sources.flags }, whereIs: ([key]) => `--${String(key).replaceAll('_', '-')}` });
  config.files = [...sources.userFiles, ...(sources.repositoryFile ? [sources.repositoryFile] : [])].map(
    ({ path }) => path,
  );
  checkThemes(config);
  return config;
}

function fileLayer({ path, text }: SourceFile): RawLayer {
  const shown = abbreviateHome(path);
  const { data, lineOf } = parseYamlFile(shown, text);
  return { data, whereIs: (keys) => `${shown}:${lineOf(keys)}` };
}

/** `lw.sort-mode` is `sort_mode`, and `lw.commit.auto-generate-command` is nested. A repeated key makes a list. */
function gitLayer(values: Sources['gitValues']): RawLayer {
  const data: Record<string, unknown> = {};
  for (const [key, given] of values) {
    const [name = '', inner] = key.replaceAll('-', '_').split('.').slice(1);
    const value = Array.isArray(SETTINGS[name]?.initial) && given.length > 1 ? given : given.at(-1);
    data[name] = inner ? { ...(data[name] as object), [inner]: value } : value;
  }
  return { data, whereIs: (path) => `git config lw.${path.join('.').replaceAll('_', '-')}` };
}

function merge(earlier: Settings, later: Partial<Settings>): Settings {
  return {
    ...earlier,
    ...later,
    custom_commands: mergeByPane(earlier.custom_commands, later.custom_commands),
    keybindings: mergeByPane(earlier.keybindings, later.keybindings),
    custom_themes: { ...earlier.custom_themes, ...later.custom_themes },
  };
}

function repositoryFile({ path, text }: SourceFile, commands: RepositoryFile['commands']): RepositoryFile {
  return { path, digest: digest('sha256', text), commands };
}

function checkThemes({ settings, origins }: Config): void {
  const names = themeNames(settings.custom_themes);
  const fail = (key: string, what: string, wanted: string): never => {
    const nearest = closest(wanted, names);
    throw new LwtError('config', `${origins[key]}: ${what} needs the name of a theme, not "${wanted}"`, {
      hint: `${nearest ? `Did you mean ${nearest}? ` : ''}Choose one of: ${names.join(', ')}.`,
    });
  };
  for (const [name, { base = '' }] of Object.entries(settings.custom_themes)) {
    if (!findTheme(name, settings.custom_themes)) fail('custom_themes', `custom_themes.${name}.base`, base);
  }
  const written = settings.theme.trim();
  if (written)
    settings.theme =
      names.find((name) => name.toLowerCase() === written.toLowerCase()) ?? fail('theme', 'theme', written);
}
