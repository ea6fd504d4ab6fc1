import { capture } from '../system/process.ts';
import type { Rgb } from '../terminal/color-codes.ts';
import { isLightColor } from '../terminal/color-codes.ts';
import { findTerminalOutput } from '../terminal/device.ts';
import { tellKitty } from './terminal-tab.ts';

const TIMEOUT_MS = 1000;

/** Colours the tab that lwt runs in, where the terminal can. Without a colour, gives it back its own. */
export async function setTabColor(rgb: Rgb | undefined): Promise<void> {
  const { TMUX, TMUX_PANE, KITTY_LISTEN_ON, ITERM_SESSION_ID, WEZTERM_PANE } = process.env;
  const hex = rgb && `#${Buffer.from(rgb).toString('hex')}`;
  if (TMUX) {
    const style = `bg=${hex},fg=${rgb && isLightColor(rgb) ? 'black' : 'white'}`;
    const set = (option: string): string[] => [
      'set-option',
      '-w',
      ...(TMUX_PANE ? ['-t', TMUX_PANE] : []),
      ...(hex ? [option, style] : ['-u', option]),
    ];
    await capture(['tmux', ...set('window-status-style'), ';', ...set('window-status-current-style')], {
      timeoutMs: TIMEOUT_MS,
    });
  } else if (KITTY_LISTEN_ON) {
    await tellKitty(
      ['set-tab-color', '--self', `active_bg=${hex ?? 'NONE'}`, `inactive_bg=${hex ?? 'NONE'}`],
      TIMEOUT_MS,
    );
  } else if (ITERM_SESSION_ID) {
    const parts = rgb
      ? ['red', 'green', 'blue'].map((name, at) => `${name};brightness;${rgb[at]}`)
      : ['*;default'];
    findTerminalOutput()?.write(parts.map((part) => `\x1b]6;1;bg;${part}\x07`).join(''));
  } else if (WEZTERM_PANE) {
    findTerminalOutput()?.write(
      `\x1b]1337;SetUserVar=lwt_color=${Buffer.from(hex ?? '').toString('base64')}\x07`,
    );
  }
}
