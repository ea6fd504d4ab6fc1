import { stringify } from 'yaml';
import { abbreviateHome } from '../base/paths.ts';
import type { Config } from './config.ts';
import { HOOK_SETTINGS } from './hook-kinds.ts';
import { mergeByPane } from './panes.ts';
import type { Settings } from './schema.ts';

/** The settings with the repository's commands in their places, as they act once trusted. */
export function effectiveSettings({ settings, repositoryFile }: Config): Settings {
  const theirs = repositoryFile?.commands ?? {};
  return {
    ...settings,
    ...Object.fromEntries(HOOK_SETTINGS.map((kind) => [kind, [...settings[kind], ...(theirs[kind] ?? [])]])),
    auto_install: settings.auto_install || Boolean(theirs.auto_install),
    custom_commands: mergeByPane(settings.custom_commands, theirs.custom_commands),
  };
}

export function annotatedYaml(config: Config): string {
  const entries = Object.entries(effectiveSettings(config)).map(([key, value]) => {
    const hasRepositoryPart =
      JSON.stringify(value) !== JSON.stringify(config.settings[key as keyof Settings]);
    const origins = [
      config.origins[key],
      hasRepositoryPart && `${abbreviateHome(config.repositoryFile?.path ?? '')} (needs trust)`,
    ];
    const [first = '', ...rest] = stringify({ [key]: value }, { lineWidth: 0, aliasDuplicateObjects: false })
      .trimEnd()
      .split('\n');
    return [`${first.padEnd(44)} # ${origins.filter(Boolean).join(' and ') || 'default'}`, ...rest].join(
      '\n',
    );
  });
  return entries.join('\n');
}
