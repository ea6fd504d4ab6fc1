import { expect, test } from 'vitest';
import { hosted } from '../../support/scenes/github.ts';
import { repositoryState } from '../../support/state.ts';

function withDevelop() {
  const scene = hosted();
  const { world, main } = scene;
  world.git(main, 'tag', 'v1.0.0');
  const develop = world.worktree(main, 'develop');
  world.commit(develop, { 'README.md': 'new\n' }, '# Add $(search)');
  return { ...scene, develop };
}

test('a release merges, tags, pushes and publishes; its dry run does none of that', async () => {
  const { world, main, hub, origin, develop } = withDevelop();
  const before = repositoryState(world, main);
  expect((await world.lwt(main, 'release', '1.1.0', '--dry-run')).stdout).toMatch(
    /Merge develop into main[\s\S]*- # Add \$\(search\)/,
  );
  expect((await world.lwt(main, 'release', '1.1.0')).stderr).toContain('--yes');
  expect((await world.lwt(main, 'release', '1.0.0', '--yes')).stderr).toContain('exists already');
  expect(repositoryState(world, main)).toEqual(before);
  hub.failNext(({ method }) => method === 'POST', 502);
  expect((await world.lwt(main, 'release', '1.1.0', '--yes')).stderr).toContain(
    'Release the same version again',
  );
  const { commit } = await world.json(main, 'release', '1.1.0', '--yes');
  expect(['main', 'v1.1.0^{}', 'main^2'].map((ref) => world.head(origin, ref))).toEqual([
    commit,
    commit,
    world.head(develop),
  ]);
  expect([hub.releases, world.read(main, 'README.md')]).toEqual([
    [{ tag: 'v1.1.0', notes: '- # Add $(search)' }],
    'new\n',
  ]);
  expect((await world.lwt(main, 'release', '1.2.0', '--yes')).stderr).toContain(
    'Nothing has changed since v1.1.0',
  );
});

test('a release whose push is refused leaves no merge and no tag', async () => {
  const { world, main, origin } = withDevelop();
  world.write(`${origin}/hooks/pre-receive`, '#!/bin/sh\necho protected >&2; exit 1\n', 0o755);
  const before = repositoryState(world, main);
  expect((await world.lwt(main, 'release', '1.1.0', '--yes')).code).not.toBe(0);
  expect(repositoryState(world, main)).toEqual(before);
});

test("a fork's release is not published on the upstream project", async () => {
  const { world, main, hub } = withDevelop();
  const fork = hub.host(main, 'me/shop');
  world.git(main, 'remote', 'rename', 'origin', 'upstream');
  world.git(main, 'remote', 'add', '-f', 'origin', 'git@github.com:me/shop.git');
  world.git(main, 'branch', '-u', 'origin/main');
  expect((await world.lwt(main, 'release', '1.1.0', '--yes')).stderr).toContain('not published');
  expect([hub.releases, world.git(fork, 'tag')]).toEqual([[], expect.stringContaining('v1.1.0')]);
});
