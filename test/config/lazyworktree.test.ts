import { expect, test } from 'vitest';
import { keybindingWarnings } from '../../src/actions/machinery/keymap.ts';

import { resolveConfig } from '../../src/config/resolve.ts';
import { parseColor } from '../../src/format/colors.ts';
import { InProcessWorld } from '../support/in-process.ts';

const resolved = (text: string, more = {}) =>
  resolveConfig({
    userFiles: [{ path: '/c.yaml', text }],
    repositoryFile: undefined,
    gitValues: [],
    overrides: [],
    isLazyWorktree: false,
    flags: {},
    ...more,
  });

test("LazyWorktree's spellings load without a warning", () => {
  const { settings, warnings } = resolved(`theme: tokyo-night
icon_set: emoji
avatar_badges: never
worktree_note_type: ""
commit.auto_generate_command: write
agent_sessions: {disabled: true}
custom_commands: {info: {x: one, y: two}, status: {y: three}}
keybindings: {notes: {a: worktree-annotate, b: worktree-create-from-pr, c: cache-clear}}`);
  expect([...warnings, ...keybindingWarnings(settings.keybindings)]).toEqual([]);
  expect(settings).toMatchObject({
    theme: 'tokyo-night',
    icon_set: 'text',
    worktree_note_type: 'onejson',
    commit: { auto_generate_command: 'write' },
    custom_commands: { status: { x: { command: 'one' }, y: { command: 'three' } } },
  });
  expect(['dark red', 'Teal', 'nope'].map(parseColor)).toEqual(['#8b0000', '#008080', undefined]);
});

test('a wrong cosmetic value is passed over, and only config check fails on it', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.config(
    'theme: tokio\nlayout: sideways\nlayout_sizes: {worktrees: 500, info: 10}\ncustom_themes: {mine: {base: nope, accent: red}}\n',
  );
  expect(await world.json(main, 'config', 'show')).toMatchObject({
    theme: '',
    layout: 'default',
    layout_sizes: { info: 10 },
    custom_themes: { mine: {} },
  });
  expect(await world.lwt(main, 'list')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/warning: .*theme needs the name of a theme/),
  });
  expect((await world.lwt(main, 'config', 'check')).code).toBe(2);
  expect(() => resolved('trust_mode: sometimes')).toThrow('trust_mode needs');
});

test.each([
  ['theme:\u00a0nord', /:1: a no-break space/],
  ['layout: top\ntheme:\u00a0nord\nsort_mode: path', /:2: a no-break space/],
  ['commit:\n  auto_generate_command:\u00a0x', /:2: a no-break space/],
  ['theme\u00a0: nord', /:1: a no-break space/],
  ['# Pasted\n```yaml\ntheme: nord\n```', /:2: this line is a Markdown code fence/],
  [`x-a: ${'['.repeat(60)}${']'.repeat(60)}`, /more than 50 levels/],
  [`x-a: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, /more than 50 levels/],
  ['init_commands: [{command: a, container: b}]', /one of the keys command/],
])('mistake %# is named', (text, cause) => {
  expect(() => resolved(text)).toThrow(cause);
});

test('a no-break space inside a value is text', () => {
  expect(resolved('editor: a\u00a0b\ninit_commands: |\n  echo:\u00a0x').settings.editor).toBe('a\u00a0b');
});
