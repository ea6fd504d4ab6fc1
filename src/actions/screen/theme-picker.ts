import { abbreviateHome } from '../../base/paths.ts';
import { findTheme, themeNames } from '../../config/themes.ts';
import type { PickerItem } from '../../store/dialog-specs.ts';
import { pick } from '../../store/dialogs.ts';
import { reloadConfig } from '../../store/live/config-watcher.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { setState } from '../../store/store.ts';
import { type Color, span } from '../../terminal/line.ts';
import type { Action } from '../machinery/action.ts';

export const themePickerAction: Action = {
  id: 'settings-theme',
  title: 'Choose a theme',
  scope: 'global',
  keys: [],
  async run({ state, configRequest }) {
    const { custom_themes, theme: configured } = currentWorkspace().config.settings;
    const items = ['', ...themeNames(custom_themes)].map((name): PickerItem<string> => {
      const theme = findTheme(name, custom_themes);
      const samples = (['accent', 'success', 'warning', 'info'] as const).map((role) =>
        span(theme ? '■' : ' ', { color: theme?.colors[role] as Color }),
      );
      const detail = theme
        ? theme.isLight
          ? 'light'
          : 'dark'
        : name
          ? "the terminal's own colours"
          : 'suits the background';
      return { label: name || 'automatic', prefix: [...samples, span(' ')], detail, value: name };
    });
    const startsAt = items.findIndex(({ value }) => value === (state.themeOverride ?? configured));
    const chosen = await pick({
      title: 'Theme',
      items,
      startsAt,
      onHighlight: (themeOverride) => setState({ themeOverride }),
    });
    setState({ themeOverride: chosen ?? state.themeOverride });
    if (chosen === undefined) return;
    const { saveSetting } = await import('../../config/save-setting.ts');
    const file = abbreviateHome(saveSetting(configRequest, 'theme', chosen));
    const { settings, origins } = await reloadConfig(configRequest);
    if (settings.theme !== chosen)
      return say('warning', `Saved in ${file}, but next time ${origins.theme} wins.`);
    setState({ themeOverride: undefined });
    say('success', `Theme saved in ${file}`);
  },
};
