import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';

const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');

function scene(config = '') {
  const world = new InProcessWorld();
  const main = world.repository();
  world.git(main, 'remote', 'add', 'origin', 'git@github.com:acme/shop.git');
  const folder = world.folder('home/.local/share/worktrees/acme/shop');
  world.git(main, 'worktree', 'add', '-b', 'feat', `${folder}/feat`);
  world.config(`fetch_before_create: false\n${config}`, 'lazyworktree/config.yaml');
  return { world, main, folder, feat: `${folder}/feat` };
}

test('notes, switches and trust are there at the first start, its files stay, and new worktrees go beside its own', async () => {
  const { world, main, folder, feat } = scene();
  const wt = 'init_commands: [touch ran]\r\n';
  const files = {
    [`${folder}/.worktree-notes.json`]: JSON.stringify({
      [feat]: { note: 'theirs', color: 'teal', tags: ['a b'], updated_at: 7 },
    }),
    [`${folder}/.worktree-access.json`]: JSON.stringify({ [feat]: 5 }),
    [`${folder}/.command-history.json`]: '{"commands":["make"]}',
    [world.path('home/.local/share/lazyworktree/trusted.json')]: JSON.stringify({
      [`${main}/.wt`]: sha256(wt),
    }),
  };
  for (const [path, text] of Object.entries({ ...files, [`${main}/.wt`]: wt })) world.write(path, text);

  expect(await world.json(feat, 'note', 'show')).toMatchObject({
    note: 'theirs',
    color: 'teal',
    tags: ['a b'],
    updated_at: 7,
  });
  expect((await world.json(main, 'switch', '-')).path).toBe(feat);
  expect(world.read('home/.local/state/lwt/history/commands.json')).toContain('["make"]');
  expect(await world.json(feat, 'note', 'edit', '--tags', 'mine')).toMatchObject({
    note: 'theirs',
    tags: ['mine'],
  });
  expect((await world.json(main, 'create', 'new')).path).toBe(`${folder}/new`);
  await world.json(main, 'trust', '--revoke');
  await world.json(main, 'create', 'later');
  expect([world.read(folder, 'new/ran'), world.read(folder, 'later/ran')]).toEqual(['', undefined]);
  for (const [path, text] of Object.entries(files)) expect(world.read(path)).toBe(text);
});

test('its trust does not cover commands that it never showed', async () => {
  const { world, main } = scene();
  const wt = 'init_commands: [ls]\npost_switch_commands: [touch ran]\n';
  world.write(`${main}/.wt`, wt);
  world.write(
    world.path('home/.local/share/lazyworktree/trusted.json'),
    JSON.stringify({ [`${main}/.wt`]: sha256(wt) }),
  );
  expect((await world.lwt(main, 'switch', '^')).stderr).toContain('not trusted');
  expect(world.read(main, 'ran')).toBeUndefined();
});

test('without a remote its folder goes by a hash of the path', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.write(
    world.path(`home/.local/share/worktrees/local-${sha256(main).slice(0, 16)}/.worktree-notes.json`),
    JSON.stringify({ [main]: { note: 'here' } }),
  );
  expect((await world.json(main, 'note', 'show')).note).toBe('here');
});

test("one shared file is read and written, with others' entries kept and damage left alone", async () => {
  const { world, feat } = scene('worktree_notes_path: ~/notes.json');
  const file = world.write(
    world.path('home/notes.json'),
    JSON.stringify({ 'acme/shop': { feat: { note: 'one', extra: 1 } }, 'x/y': { z: { note: 'other' } } }),
  );
  await world.json(feat, 'note', 'edit', '--description', 'Short');
  expect(JSON.parse(world.read(file))).toEqual({
    'acme/shop': { feat: { note: 'one', extra: 1, description: 'Short', updated_at: expect.any(Number) } },
    'x/y': { z: { note: 'other' } },
  });

  world.write(file, '{"half');
  const draft = world.write(world.path('draft'), 'ours');
  expect((await world.lwt(feat, 'note', 'edit', '-i', draft)).stderr).toContain('kept in lwt alone');
  expect(world.read(file)).toBe('{"half');
  world.write(file, JSON.stringify({ 'acme/shop': { feat: { note: 'theirs' } } }));
  expect((await world.json(feat, 'note', 'show')).note).toMatch(/^ours\n.*theirs$/s);
});

test('a Markdown file each keeps foreign front matter, follows a rename, and can be deleted', async () => {
  const { world, main } = scene(
    'worktree_note_type: splitted\nworktree_notes_path: ~/n/$REPO_OWNER/$REPO_REPONAME/$WORKTREE_NAME.md',
  );
  const file = (name: string) => world.path(`home/n/acme/shop/${name}.md`);
  world.write(file('feat'), '\ufeff---\r\nicon: "⚡"\r\naliases: [x]\r\n---\r\nBody\r\n');
  expect(await world.json(main, 'note', 'edit', 'feat', '--color', 'red')).toMatchObject({
    note: 'Body',
    icon: '⚡',
  });
  expect(world.read(file('feat'))).toMatch(
    /^---\nicon: "⚡"\naliases: \[ x \]\ncolor: red\nupdated_at: \d+\n---\nBody\n$/,
  );
  await world.json(main, 'rename', 'feat', 'next');
  expect([world.read(file('next')).endsWith('Body\n'), world.read(file('feat'))]).toEqual([
    true,
    '---\naliases: [ x ]\n---\n',
  ]);
  rmSync(file('next'));
  expect((await world.json(main, 'note', 'show', 'next')).note).toBe('');
});

test('folders of one name do not overwrite one note, and a note follows an undone rename', async () => {
  const { world, main, feat } = scene('worktree_notes_path: ~/notes.json');
  const shared = () => JSON.parse(world.read('home/notes.json'))['acme/shop'];
  await world.json(feat, 'note', 'edit', '--description', 'first');
  await world.json(main, 'rename', 'feat', 'next');
  await world.json(main, 'undo');
  expect(Object.keys(shared())).toEqual(['feat']);
  expect(
    (await world.lwt(main, 'create', 'twin', '--path', '../feat', '--description', 'second')).stderr,
  ).toContain('also named feat');
  expect([
    shared().feat.description,
    ...(await world.json(main, 'list', 'feat')).map(({ description }) => description).sort(),
  ]).toEqual(['first', 'first', 'second']);
});
