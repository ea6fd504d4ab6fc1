import fc from 'fast-check';
import { expect, test } from 'vitest';
import { draw, seeds } from '../support/seeds.ts';
import { World } from '../support/world.ts';

const COMMITS = 25;

test.each(seeds(1, 4))("every commit's counts and fork are git's own (seed %i)", async (seed) => {
  const world = new World().adoptEnvironment();
  const { advanceStandings, readStandings } = await import('../../src/git/standings.ts');
  const path = world.repository();
  const choices = draw(
    fc.array(fc.array(fc.nat(4), { minLength: 1, maxLength: 2 }), { minLength: COMMITS, maxLength: COMMITS }),
    seed,
  );
  const commit = (name: string, parents: string[]) =>
    world.git(path, 'commit-tree', '-m', name, ...parents.flatMap((parent) => ['-p', parent]), 'HEAD^{tree}');
  const commits = [world.head(path)];
  for (const [index, steps] of choices.entries())
    commits.push(commit(`${index}`, [...new Set(steps.map((back) => commits[Math.max(0, index - back)]))]));
  const target = commits.at(-5);
  const heads = [...commits.slice(seed % 2 ? 0 : 10), commit('unrelated', [])];
  const mainline = world.git(path, 'rev-list', '--first-parent', target).split('\n');
  const read = await readStandings({ path }, target, heads);
  expect([...read.keys()]).toEqual(heads);
  const advanced = [];
  for (const earlier of [mainline[1], commits.at(-8), commits.at(-12), commits.at(-1)])
    advanced.push(
      ...(await advanceStandings({ path }, earlier, target, await readStandings({ path }, earlier, heads))),
    );
  expect(advanced.length).toBeGreaterThan(0);
  for (const head of heads) {
    const standings = [...read, ...advanced].flatMap(([each, standing]) => (each === head ? standing : []));
    const [behind, ahead] = world
      .git(path, 'rev-list', '--left-right', '--count', `${target}...${head}`)
      .split('\t')
      .map(Number);
    const forks = world
      .run('sh', ['-c', `git merge-base --all ${target} ${head} || :`], { cwd: path })
      .split('\n');
    for (const standing of standings) {
      expect(standing).toMatchObject({ ahead, behind, isOnMainline: mainline.includes(head) });
      expect(forks).toContain(standing.fork ?? '');
    }
  }
});
