import { closest } from '../base/closest.ts';
import { digest } from '../base/digest.ts';
import { LwtError } from '../base/errors.ts';
import { abbreviateHome } from '../base/paths.ts';
import { isRecord } from '../storage/stored-file.ts';
import type { Config, RepositoryFile } from './config.ts';
import { TRUSTED_SETTINGS } from './hook-kinds.ts';
import { mergeByPane } from './panes.ts';
import { defaultSettings, REPOSITORY_KEYS, SETTINGS, type Settings } from './schema.ts';
import type { SourceFile, Sources } from './sources.ts';
import { findTheme, themeNames } from './themes.ts';
import { noteMistake, type RawLayer, validateLayer } from './validate.ts';
import { parseYamlFile } from './yaml-file.ts';

/** Parses, checks and merges the layers; later ones win. */
export function resolveConfig(sources: Sources): Config {
  const config: Config = {
    settings: defaultSettings(),
    origins: {},
    warnings: [],
    mistakes: [],
    files: [],
    repositoryFile: undefined,
  };
  const apply = (layer: RawLayer, values = validateLayer(layer, config)): void => {
    config.settings = merge(config.settings, values);
    for (const key of Object.keys(values)) config.origins[key] = layer.whereIs([key]);
  };
  if (sources.isLazyWorktree)
    apply({
      data: { branch_name_style: 'slug', icon_set: 'nerd-font-v3' },
      whereIs: () => 'the name lazyworktree',
    });
  for (const file of sources.userFiles) apply(fileLayer(file));
  if (sources.repositoryFile) {
    const layer = { ...fileLayer(sources.repositoryFile), keys: REPOSITORY_KEYS };
    // What runs is kept apart from the settings, where only an approval can reach it.
    const values = Object.entries(validateLayer(layer, config));
    const runs = ([key]: [string, unknown]): boolean => TRUSTED_SETTINGS.some((each) => each === key);
    apply(layer, Object.fromEntries(values.filter((entry) => !runs(entry))));
    config.repositoryFile = repositoryFile(sources.repositoryFile, Object.fromEntries(values.filter(runs)));
  }
  apply(dottedLayer(sources.gitValues, 'git config'));
  apply(dottedLayer(sources.overrides, '--config'));
  apply({ data: { ...sources.flags }, whereIs: ([key]) => `--${String(key).replaceAll('_', '-')}` });
  config.files = [...sources.userFiles, ...(sources.repositoryFile ? [sources.repositoryFile] : [])].map(
    ({ path }) => path,
  );
  checkThemes(config);
  warnOfRefusals(config);
  return config;
}

function fileLayer({ path, text }: SourceFile): RawLayer {
  const shown = abbreviateHome(path);
  const { data, lineOf } = parseYamlFile(shown, text);
  return { data: withDottedKeysNested(data), whereIs: (keys) => `${shown}:${lineOf(keys)}` };
}

/** `commit.auto_generate_command: x` is short for a block with that one key. */
function withDottedKeysNested(data: unknown): unknown {
  if (!isRecord(data)) return data;
  for (const [key, value] of Object.entries(data)) {
    const [, name = '', inner = ''] = /^(commit|agent_sessions|layout_sizes)\.(.+)$/.exec(key) ?? [];
    if (!name || !isRecord(data[name] ?? {})) continue;
    data[name] = { [inner]: value, ...(data[name] as object) };
    delete data[key];
  }
  return data;
}

/** `lw.sort-mode` is `sort_mode`, and `lw.commit.auto-generate-command` is nested. A repeated key makes a list. */
function dottedLayer(values: Sources['gitValues'], source: string): RawLayer {
  const data: Record<string, unknown> = {};
  for (const [key, given] of values) {
    const [name = '', inner] = key.replaceAll('-', '_').split('.').slice(1);
    const value = Array.isArray(SETTINGS[name]?.initial) && given.length > 1 ? given : given.at(-1);
    data[name] = inner ? { ...(data[name] as object), [inner]: value } : value;
  }
  return { data, whereIs: (path) => `${source} lw.${path.join('.').replaceAll('_', '-')}` };
}

function merge(earlier: Settings, later: Partial<Settings>): Settings {
  return {
    ...earlier,
    ...later,
    custom_commands: mergeByPane(earlier.custom_commands, later.custom_commands),
    keybindings: mergeByPane(earlier.keybindings, later.keybindings),
    custom_themes: { ...earlier.custom_themes, ...later.custom_themes },
    agent_presets: { ...earlier.agent_presets, ...later.agent_presets },
    agent_prompts: { ...earlier.agent_prompts, ...later.agent_prompts },
    agent_teams: { ...earlier.agent_teams, ...later.agent_teams },
    agent_rates: { ...earlier.agent_rates, ...later.agent_rates },
  };
}

function repositoryFile({ path, text }: SourceFile, commands: RepositoryFile['commands']): RepositoryFile {
  return { path, digest: digest('sha256', text), commands };
}

function checkThemes(config: Config): void {
  const { settings, origins } = config;
  const passOver = (key: string, what: string, wanted: string): '' => {
    const names = themeNames(settings.custom_themes);
    const nearest = closest(wanted, names);
    noteMistake(
      config,
      new LwtError('config', `${origins[key]}: ${what} needs the name of a theme, not "${wanted}"`, {
        hint: `${nearest ? `Did you mean ${nearest}? ` : ''}Choose one of: ${names.join(', ')}.`,
      }),
    );
    return '';
  };
  for (const [name, theme] of Object.entries(settings.custom_themes)) {
    if (findTheme(name, settings.custom_themes)) continue;
    passOver('custom_themes', `custom_themes.${name}.base`, theme.base ?? '');
    delete theme.base;
  }
  const written = settings.theme.trim();
  if (written)
    settings.theme =
      themeNames(settings.custom_themes).find((name) => name.toLowerCase() === written.toLowerCase()) ??
      passOver('theme', 'theme', written);
}

function warnOfRefusals({ settings, origins, warnings }: Config): void {
  for (const [key, { refusal }] of Object.values(settings.custom_commands).flatMap((keys) =>
    Object.entries(keys),
  ))
    if (refusal)
      warnings.push(`${origins.custom_commands}: the command on ${key} ${refusal}, so it will not be run.`);
}
