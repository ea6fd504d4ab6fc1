import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isValidBranchName } from '../../../src/git/refs.ts';
import { InProcessWorld } from '../../support/in-process.ts';
import { collectGarbage, makeMess, repositoryState } from '../../support/state.ts';
import { RUNS_ALL } from '../../support/tiers.ts';
import type { World } from '../../support/world.ts';

type Operation = (name: string, step: number, world: World) => string[];

const OPERATIONS: Operation[] = [
  (_name, step) => ['create', `new${step}`],
  (_name, step) => ['create', `carried${step}`, '--with-change'],
  (name) => ['delete', name, '--force'],
  (name) => ['delete', name, '--force', '--delete-branch'],
  (name, step) => ['rename', name, `topic/r${step}`],
  (name, step, world) => ['move', name, world.path(`far/m${step}`)],
  (name) => ['absorb', name],
  (name) => ['absorb', name, '--method', 'squash'],
  (name) => ['absorb', name, '--method', 'merge', '--keep'],
  (name) => ['absorb', name, '--keep'],
  (name) => ['promote', name],
  (name) => ['lock', name],
  () => ['prune', '--yes'],
];

const sequences = fc.sample(fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 7, maxLength: 7 }), {
  seed: 2026,
  numRuns: RUNS_ALL ? 2 : 1,
  unbiased: true,
});

test.each(sequences.map((sequence, index) => [index, sequence] as const))(
  'random sequence %i is undone step by step',
  async (_index, sequence) => {
    const world = new InProcessWorld();
    const main = world.repository();
    for (const name of ['a', 'b']) world.commit(world.worktree(main, name), { [`${name}/file`]: name });
    makeMess(world, world.worktree(main, 'messy'));
    world.git(main, 'merge', world.commit(world.worktree(main, 'merged')));
    const states = [repositoryState(world, main)];
    for (const [step, [kind, target]] of sequence.entries()) {
      const linked = (await world.json(main, 'list', '--pristine')).slice(1);
      const path = linked[target % linked.length] ?? main;
      const { code, stderr } = await world.lwt(
        path,
        ...OPERATIONS[kind % OPERATIONS.length](path, step, world),
      );
      expect([0, 3, 5], stderr).toContain(code);
      const isRecorded =
        (await world.json(main, 'log')).filter(({ undoable }) => undoable).length === states.length;
      if (isRecorded) states.push(repositoryState(world, main));
      else expect(repositoryState(world, main)).toEqual(states.at(-1));
    }
    expect(states.length).toBeGreaterThan(2);
    collectGarbage(world, main);
    for (const expected of states.slice(0, -1).reverse()) {
      await world.json(main, 'undo');
      expect(repositoryState(world, main)).toEqual(expected);
    }
  },
);

test("lwt's check of branch names agrees with git's", () => {
  const world = new InProcessWorld();
  const name = fc.array(fc.constantFrom('a', 'é', '/', '.', '-', '@', '{', '.lock', ' ', '~', 'HEAD', '\\'), {
    minLength: 1,
    maxLength: 4,
  });
  for (const typed of fc.sample(name, { seed: 5, numRuns: 150 }).map((parts) => parts.join(''))) {
    const accepted =
      world.run('sh', ['-c', 'git check-ref-format --branch "$0" || :', typed], { cwd: world.home }) !== '';
    expect(isValidBranchName(typed), typed).toBe(accepted && typed !== '@');
  }
});
