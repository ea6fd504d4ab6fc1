// A longer sample: PROPERTY_RUNS=100 npx vitest run radar/against-git
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { draw, seeds } from '../../support/seeds.ts';

const line = (file: string, number: number, text = '$0') =>
  `sed -i.old "${number}s/.*/${text}/" ${file}; rm -f ${file}.old`;

const EDITS = [
  ...['app', 'lib/one'].flatMap((file) => [1, 10, 20].map((number) => line(file, number))),
  line('app', 1, 'the same'),
  'echo $0 > lib/added',
  'mv app app-$0',
  'mv lib moved',
  'rm -rf lib; echo file > lib',
  'rm app',
  'echo $0 > $0',
];
const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];

const edits = (most: number) => fc.array(fc.constantFrom(...EDITS), { maxLength: most });
const plans = fc.array(
  fc.record({
    onMainBefore: fc.array(fc.constantFrom(...EDITS.slice(0, 6), 'echo $0 > $0'), { maxLength: 1 }),
    isStacked: fc.constantFrom(false, false, true),
    committed: edits(2),
    uncommitted: edits(1),
  }),
  { minLength: NAMES.length, maxLength: NAMES.length },
);

test.each(seeds(1, 4))(
  'a pair conflicts if and only if git stops on landing the second (seed %i)',
  async (seed) => {
    const world = new InProcessWorld();
    const main = world.repository();
    const numbered = (name: string) => Array.from({ length: 20 }, (_, n) => `${name} line ${n}\n`).join('');
    world.commit(main, { app: numbered('app'), 'lib/one': numbered('one'), 'lib/two': numbered('two') });
    const shell = (cwd: string, name: string, script: string[]) =>
      world.run('sh', ['-c', [...script, ':'].join('\n'), name], { cwd });
    const commitAll = 'git add -A && git commit -q --allow-empty -m $0';
    const trees = draw(plans, seed).map(({ onMainBefore, isStacked, committed, uncommitted }, index) => {
      const name = NAMES[index];
      shell(main, `main-${index}`, [...onMainBefore, commitAll]);
      const path = world.worktree(main, name, name, isStacked && index > 0 ? NAMES[index - 1] : 'main');
      shell(path, name, [...committed, commitAll]);
      shell(path, `${name}-draft`, uncommitted);
      return path;
    });
    const found = JSON.parse((await world.lwt(main, 'conflicts', '--json')).stdout);
    const verdict = (...pair: string[]) =>
      found.find(({ worktrees }) => pair.every((name) => worktrees.includes(name)));

    for (const path of trees) shell(path, 'all', [commitAll]);
    const stopsOn = (...branches: string[]) =>
      shell(main, '', [
        'git checkout -fq --detach main; git clean -fdq',
        ...branches.map(
          (branch) => `git merge -q --no-ff --no-edit ${branch} >&2 || { echo ${branch}; exit; }`,
        ),
      ]);
    const unsynced = NAMES.filter((name) => stopsOn(name));
    expect(NAMES.filter((name) => verdict('shop', name)?.conflicts.length)).toEqual(unsynced);
    const pairs = NAMES.flatMap((one, index) => NAMES.slice(index + 1).map((other) => [one, other]));
    const synced = pairs.filter((pair) => !pair.some((name) => unsynced.includes(name)));
    expect(synced.filter((pair) => verdict(...pair)?.conflicts.length)).toEqual(
      synced.filter((pair) => stopsOn(...pair)),
    );

    const ownPaths = (name: string) =>
      world.git(main, 'diff', '--name-only', '--no-renames', `main...${name}`).split('\n');
    for (const pair of pairs) {
      const { conflicts = [], overlaps = [] } = verdict(...pair) ?? {};
      const [one, other] = pair.map(ownPaths);
      const hasMoves = [...one, ...other].some((path) => /^(app-|moved|lib$)/.test(path));
      if (!hasMoves)
        expect(
          [...conflicts, ...overlaps].filter((path) => !one.includes(path) || !other.includes(path)),
        ).toEqual([]);
    }
  },
);
