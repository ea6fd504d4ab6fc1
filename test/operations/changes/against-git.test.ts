// A long run: PROPERTY_RUNS=1000 PROPERTY_SEED=5000 npx vitest run against-git
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { History } from '../../support/against-git/history.ts';
import { OPERATIONS, type Pair } from '../../support/against-git/operations.ts';
import { conflictedFiles, outcome } from '../../support/against-git/outcome.ts';
import { planFor } from '../../support/against-git/plan.ts';
import { applySettings } from '../../support/against-git/settings.ts';
import { localState } from '../../support/local-state.ts';
import { onACopy } from '../../support/on-a-copy.ts';
import { Runner } from '../../support/runner.ts';
import { explained, seeds } from '../../support/seeds.ts';
import { World } from '../../support/world.ts';

const cases = seeds(5, 14).map((seed) => ({ seed, operation: OPERATIONS[seed % OPERATIONS.length] }));

for (const { seed, operation } of cases) {
  test(`seed ${seed}: ${operation.name} does what git does, and can be undone`, async () => {
    const [world, plan] = [new World(), planFor(seed)];
    const runner = new Runner(world);
    const history = new History(world, plan, operation);
    const { main, feat } = history;
    applySettings(world, main, plan);
    const pair = operation.pair(world, history, plan);
    const authors = world.git(main, 'log', '--no-merges', '--format=%an <%ae>', 'main..feat').split('\n');
    const start = localState(world, main);
    const byGit = await onACopy(world, () => runGit(world, history, pair));

    const compare = async () => {
      const { code, output } = await runner.run(...pair.lwt);
      const isSync = operation.name.startsWith('sync');
      // A merge that a driver settled looks like one with changes of its own, which lwt will not rebase.
      const keepsMerge = history.hasCaughtUp && plan.attributes && /merge commits?\b/.test(output);
      if (keepsMerge && isDeepStrictEqual(localState(world, main), start)) return;

      if (byGit.outcome) {
        expect(code, 'git succeeded').toBe(0);
        const byLwt = outcome(world, main);
        if (operation.name === 'absorb by squash') acceptOwnMessage(byLwt, byGit.outcome, authors);
        if (operation.name === 'squash') acceptOwnMessage(byLwt, byGit.outcome, authors, 'feat');
        expect(byLwt, 'lwt against git').toEqual(byGit.outcome);
        if (!isDeepStrictEqual(localState(world, main), start))
          expect((await runner.run(main, ['undo'])).code, 'undo').toBe(0);
      } else if (isSync && byGit.conflict) {
        expect(code, 'git stopped at a conflict').toBe(3);
        expect(conflictedFiles(feat), 'the files at the conflict').toEqual(byGit.conflict);
        expect((await runner.run(feat, ['sync', '--abort'])).code, 'abort').toBe(0);
      } else if (!(isSync && /skipped/i.test(output))) expect(code, 'git failed').not.toBe(0);
      expect(localState(world, main), 'back at the start').toEqual(start);
    };
    await explained(compare, () => [
      `Replay: PROPERTY_SEED=${seed} PROPERTY_RUNS=1 npx vitest run against-git`,
      `${world.git(main, '--version')}: ${byGit.failure ?? 'succeeded'}`,
      ...runner.transcript,
      JSON.stringify(plan),
    ]);
  });
}

function runGit(world: World, { main, feat }: History, pair: Pair) {
  try {
    pair.git();
  } catch (error) {
    const isConflict = world.git(feat, 'ls-files', '--unmerged') !== '';
    return { failure: `${error.message}${error.stdout}`, conflict: isConflict && conflictedFiles(feat) };
  }
  return { outcome: outcome(world, main) };
}

/** lwt chooses the message and the author of a squashed branch, and must leave nobody out. */
function acceptOwnMessage(byLwt, byGit, authors: string[], branch = 'main') {
  const [ours, theirs] = [byLwt, byGit].map(
    ({ history, branches }) => history[branches[`refs/heads/${branch}`]],
  );
  const trailers = [...ours.message.matchAll(/^Co-authored-by: (.*)$/gim)].map(([, author]) => author);
  expect([ours.author, ...trailers], 'the credited').toEqual(expect.arrayContaining([...new Set(authors)]));
  if (branch === 'feat') expect(ours.message.split('\n')[0]).toBe(theirs.message.split('\n')[0]);
  Object.assign(theirs, { message: ours.message, author: ours.author, date: ours.date });
}
