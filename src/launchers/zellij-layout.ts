import type { SessionPlan } from './multiplexer.ts';

const BARS = `  default_tab_template {
    pane size=1 borderless=true { plugin location="tab-bar"; }
    children
    pane size=STATUS_HEIGHT borderless=true { plugin location="status-bar"; }
  }`;

/** A layout in KDL version 1, the one that zellij reads. */
export function zellijLayout({ windows }: SessionPlan, statusBarHeight: number): string {
  const tabs = windows.map(({ name, panes: [{ cwd, argv }] }, index) => {
    // zellij expands `$` in `cwd` and has no sure escape for it; `args` are taken as they are.
    const isPlain = !cwd.includes('$');
    const args = ['-c', 'cd "$0" && exec "$@"', cwd, ...(argv ?? [process.env.SHELL || '/bin/sh'])];
    const pane =
      isPlain && !argv
        ? 'pane'
        : `pane command="/bin/sh" close_on_exit=true { args ${args.map(kdlString).join(' ')}; }`;
    const properties = [
      `name=${kdlString(name)}`,
      isPlain && `cwd=${kdlString(cwd)}`,
      index === 0 && 'focus=true',
    ];
    return `  tab ${properties.filter(Boolean).join(' ')} {\n    ${pane}\n  }`;
  });
  return `layout {\n${BARS.replace('STATUS_HEIGHT', String(statusBarHeight))}\n${tabs.join('\n')}\n}\n`;
}

function kdlString(text: string): string {
  const escaped = text
    .replace(/["\\]/g, '\\$&')
    .replace(/[\p{Control}\u2028\u2029]/gu, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`);
  return `"${escaped}"`;
}
