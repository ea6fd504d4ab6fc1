import { stringify } from 'yaml';
import { SETTING_GROUPS, type Settings } from './schema.ts';
import type { Setting } from './setting.ts';

/** For settings whose default is empty and so teaches nothing. */
const SAMPLES: Partial<Record<keyof Settings, unknown>> = {
  custom_themes: { midnight: { base: 'nord', accent: '#ff79c6' } },
  custom_commands: {
    e: { command: '$EDITOR .', description: 'Editor', show_help: true },
    'alt+t': { command: 'make test', wait: true },
    t: {
      tmux: {
        windows: [
          { name: 'agent', command: 'claude' },
          { name: 'dev', command: 'npm run dev', panes: [{ split: 'below', size: '30%' }] },
        ],
      },
    },
    status: { b: { command: 'git blame -- "$FILE_PATH"', show_output: true } },
  },
  keybindings: { universal: { f5: 'git-refresh' }, log: { q: 'nav-focus-worktrees' } },
  custom_create_menus: [{ label: 'From the clipboard', command: 'pbpaste' }],
  copy: ['.env*'],
  copy_exclude: ['.env.production'],
  pre_create_commands: ['./scripts/check-name "$WORKTREE_BRANCH"'],
  baseline_commands: [{ command: 'npm test', background: true }],
  post_switch_commands: [{ command: 'make tags', allow_failure: true }],
  post_remove_commands: ['dropdb --if-exists "app_$WORKTREE_INDEX"'],
  symlink: ['data/fixtures'],
  init_commands: ['npm ci'],
  terminate_commands: ['docker compose down'],
  pre_ship_commands: ['npm test'],
  protected_branches: ['release/*'],
  pr_targets: ['main', 'release/*'],
  required_checks: ['CI / test*'],
  ship_reviewers: ['acme/core'],
  ship_labels: ['needs-review'],
};

/** Every setting, commented out. Removing one `#` from the start of each line gives a valid file. */
export function exampleConfig(): string {
  const groups = Object.entries(SETTING_GROUPS).map(([title, settings]) => {
    const entries = Object.entries<Setting>(settings).map(([key, { initial, description }]) => {
      const yaml = stringify({ [key]: SAMPLES[key as keyof Settings] ?? initial }).trimEnd();
      return `## ${description.replaceAll('`', '')}\n${yaml.replace(/^/gm, '# ')}`;
    });
    return [`## ---- ${title} ----`, ...entries].join('\n\n');
  });
  const heading =
    '## lwt reads this from ~/.config/lwt/config.yaml, and again whenever you save it.\n## Remove the "# " before a setting to change it. Single values are the defaults; lists and blocks are samples.';
  return `${[heading, ...groups].join('\n\n')}\n`;
}
