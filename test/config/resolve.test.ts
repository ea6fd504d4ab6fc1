import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { normalizeKey } from '../../src/config/key-syntax.ts';
import { resolveConfig } from '../../src/config/resolve.ts';
import { SETTINGS } from '../../src/config/schema.ts';
import { decodeText } from '../../src/config/text-file.ts';
import { hexToRgb } from '../../src/terminal/color-codes.ts';
import { builtInThemes } from '../../themes/built-in.ts';

const load = (content: string | Buffer) =>
  resolveConfig({
    userFiles: [{ path: '/c.yaml', text: decodeText(Buffer.from(content)) }],
    repositoryFile: undefined,
    gitValues: [],
    overrides: [],
    isLazyWorktree: false,
    flags: {},
  });

const CLEAN =
  'sort_mode: path\nauto_fetch_prs: true\ntrash_days: 3\ncustom_commands:\n  "1":\n    command: echo é\n    wait: false\n';

describe('files as people save them give the same settings', () => {
  test.each<[string, string | Buffer]>([
    ['a BOM', `\ufeff${CLEAN}`],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['UTF-16 LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['UTF-16 BE without a BOM', Buffer.from(CLEAN, 'utf16le').swap16()],
    [
      'another code page in a comment',
      Buffer.concat([Buffer.from('# caf\xe9\n', 'latin1'), Buffer.from(CLEAN)]),
    ],
    ['yes and no', CLEAN.replace('true', 'Yes').replace('false', 'NO')],
    ['a quoted number, and an enum in capitals', CLEAN.replace('3', '"3"').replace('path', 'PATH')],
    ['a bare digit as a key', CLEAN.replace('"1"', '1')],
    ['anchors', `x-quiet: &quiet\n  wait: no\n${CLEAN.replace('wait: false', '<<: *quiet')}`],
    ['keys with nothing after them', `${CLEAN}theme:\ninit_commands:\nkeybindings:\n`],
  ])('%s', (_name, content) => {
    expect(load(content)).toMatchObject({ settings: load(CLEAN).settings, warnings: [] });
  });

  test('the clean file itself', () => {
    expect(load(CLEAN).settings).toMatchObject({
      sort_mode: 'path',
      auto_fetch_prs: true,
      trash_days: 3,
      custom_commands: { universal: { 1: { command: 'echo é' } } },
    });
  });

  test.each(['', '# only a comment\n', '---\n'])('%j gives the defaults', (content) => {
    expect(load(content).settings.sort_mode).toBe('switched');
  });
});

const bomb = Array.from(
  { length: 9 },
  (_, n) => `a${n}: &a${n} [${n ? Array(9).fill(`*a${n - 1}`) : 'x'}]`,
).join('\n');

test.each<[string | Buffer, RegExp]>([
  ['\nsort_mode: sideways', /c.yaml:2: sort_mode needs one of path, active, switched, not "sideways"/],
  ['trash_days: -1', /:1: trash_days needs a whole number/],
  [
    'custom_commands:\n  e:\n    command: x\n    wait: maybe',
    /:4: custom_commands.e.wait needs true or false/,
  ],
  ['custom_commands:\n  e:\n    description: x', /:2: custom_commands.e needs a command/],
  ['custom_create_menus:\n  - command: x', /:2: custom_create_menus.0.label needs a value/],
  ['init_commands:\n  - ok\n  - echo a: b', /:3: init_commands.1 needs text/],
  ['custom_themes:\n  mine:\n    accent: #ff0000', /:3: .*in quotes/],
  ['custom_themes:\n  a: {base: b}\n  b: {base: a}', /base needs the name of a theme/],
  ['theme: drakula', /:1: theme needs the name of a theme/],
  ['theme: nord\ntheme: nord', /:2: theme is set twice/],
  ['a:\n\tb: c', /:2: Tabs/],
  ['copy:\n  - *.env', /:2: no anchor/],
  ['- a list', /the file needs a block/],
  [Buffer.from('\neditor: caf\xe9', 'latin1'), /:2: this is not UTF-8/],
  [bomb, /too many values/],
  ['x: &x [*x]', /too many values/],
])('%s is refused with its place and cause', (content, message) => {
  expect(() => {
    const [mistake] = load(content).mistakes;
    if (mistake) throw new Error(mistake.message);
  }).toThrow(message);
});

test('unknown keys warn with the nearest known one, and the rest applies', () => {
  const { warnings, settings } = load(
    'sort_mod: path\ncustom_commands:\n  entr: x\n  t:\n    tmux:\n      windows:\n        - comand: x\n',
  );
  expect(warnings).toEqual(
    expect.arrayContaining([
      '/c.yaml:1: unknown key sort_mod is ignored. Did you mean sort_mode?',
      expect.stringMatching(/:3: .* Did you mean enter\?/),
      expect.stringMatching(/:7: .* Did you mean command\?/),
    ]),
  );
  expect(settings.custom_commands.universal.t.tmux.windows).toHaveLength(1);
});

test('older names still work', () => {
  expect(load('sort_by_active: yes\ndelta_path: ""\ndelta_args: -s --dark').settings).toMatchObject({
    sort_mode: 'active',
    git_pager: '',
    git_pager_args: ['-s', '--dark'],
  });
});

test('config.example.yaml loads as it is, and sets every key once uncommented', () => {
  const example = readFileSync('config.example.yaml', 'utf8');
  expect(load(example).origins).toEqual({});
  const { origins, warnings } = load(example.replace(/^# /gm, ''));
  expect([Object.keys(origins).sort(), warnings]).toEqual([Object.keys(SETTINGS).sort(), []]);
});

test('keys are read in their usual spellings', () => {
  const spellings = {
    'Ctrl+E': 'ctrl+e',
    'ctrl-alt-x': 'alt+ctrl+x',
    'shift+a': 'A',
    F5: 'f5',
    ' ': 'space',
    PageDown: 'pgdown',
    'alt++': 'alt++',
    'ctrl+m': 'enter',
  };
  expect(Object.keys(spellings).map(normalizeKey)).toEqual(Object.values(spellings));
  expect(normalizeKey('banana')).toBeUndefined();
});

test.each(builtInThemes)(
  '$name keeps text legible on its background and on the selected row',
  ({ background, colors }) => {
    const luminance = (hex: string) =>
      hexToRgb(hex).reduce(
        (sum, value, index) => sum + [0.2126, 0.7152, 0.0722][index] * ((value / 255 + 0.055) / 1.055) ** 2.4,
        0.05,
      );
    const contrast = (a: string, b: string) =>
      Math.max(luminance(a), luminance(b)) / Math.min(luminance(a), luminance(b));
    for (const role of ['text', 'muted', 'accent', 'success', 'warning', 'error', 'info']) {
      expect(contrast(colors[role], background), role).toBeGreaterThan(3.9);
      if (role !== 'muted')
        expect(contrast(colors[role], colors.accentDim), `${role} when selected`).toBeGreaterThan(3);
    }
  },
);
