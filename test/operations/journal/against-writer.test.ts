// A longer sample: PROPERTY_RUNS=1000 PROPERTY_SEED=5000 npx vitest run against-writer
// Every step:      PROPERTY_RUNS=all npx vitest run against-writer -t 'rename:undo:'
// One case:        PROPERTY_CASE=rename:undo:12:kill npx vitest run against-writer
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FAMILIES, type Interference } from '../../support/against-writer/interferences.ts';
import { type Case, checkCase } from '../../support/against-writer/properties.ts';
import { SCENES, type Scene } from '../../support/against-writer/scenes.ts';
import { PHASES, type Phase, Stage } from '../../support/against-writer/stage.ts';
import { draw, explained, seeds } from '../../support/seeds.ts';

const INTERFERENCES = FAMILIES.flat();
const SHARE = fc.nat(999).map((thousandths) => thousandths / 1000);

const phasesOf = (scene: Scene) => PHASES.filter((phase) => !(scene.isForGood && /do$/.test(phase)));

async function check(stage: Stage, { chooseStep, ...rest }: Case) {
  const { phase, killedAt, interference } = rest;
  let step = 1;
  const id = () => [stage.scene.name, killedAt ? `${phase}-${killedAt}` : phase, step, interference.name];
  await explained(
    () => checkCase(stage, { ...rest, chooseStep: async () => (step = await chooseStep()) }),
    () => [
      `Replay: PROPERTY_CASE=${id().join(':')} npx vitest run against-writer`,
      ...stage.runner.transcript,
    ],
  );
}

/** The first third of a run only reads, so a kill there leaves nothing to recover. */
async function stepToKillAt(stage: Stage, share: number) {
  return 1 + Math.floor(((await stage.rehearse('operation')).length * (1 + 2 * share)) / 3);
}

function sample(seed: number) {
  const scene = SCENES[seed % SCENES.length];
  const choices = fc.record({
    phase: fc.constantFrom('operation', ...phasesOf(scene)),
    interference: fc.oneof(...FAMILIES.map((family) => fc.constantFrom(...family))),
    killShare: SHARE,
    // The later of two, as the steps that change something come after those that read.
    stepShare: fc.tuple(SHARE, SHARE).map((shares) => Math.max(...shares)),
  });
  const { phase, interference, killShare, stepShare } = draw(choices, seed);
  test(`seed ${seed}: ${scene.name}:${phase}:${interference.name} loses no work`, async () => {
    const stage = new Stage(scene);
    const killedAt = phase === 'recovery' ? await stepToKillAt(stage, killShare) : undefined;
    const chooseStep = async () => 1 + Math.floor((await stage.rehearse(phase)).length * stepShare);
    await check(stage, { phase, killedAt, interference, chooseStep });
  });
}

/** Every step of a recovery, but from one kill only, which the seed chooses: all pairs would take weeks. */
function everyStep(scene: Scene, phase: Phase, interference: Interference, seed: number) {
  test(`${scene.name}:${phase}:${interference.name} loses no work at any step`, { timeout: 0 }, async () => {
    const rehearsal = new Stage(scene);
    const share = draw(SHARE, seed + INTERFERENCES.indexOf(interference));
    const killedAt = phase === 'recovery' ? await stepToKillAt(rehearsal, share) : undefined;
    await rehearsal.leadUpTo(phase, killedAt);
    const failures = [];
    for (const index of (await rehearsal.rehearse(phase)).keys()) {
      const stage = new Stage(scene);
      await check(stage, { phase, killedAt, interference, chooseStep: async () => index + 1 }).catch(
        (error) => failures.push(error.message),
      );
    }
    if (failures.length > 0) expect.fail(failures.join('\n\n'));
  });
}

function replay(id: string) {
  test(`${id} loses no work`, async () => {
    const [, sceneName, phase, killedAt, step, name] = /^(.+):([a-z]+)(?:-(\d+))?:(\d+):(.+)$/.exec(id) ?? [];
    const scene = SCENES.find((each) => each.name === sceneName);
    const interference = INTERFERENCES.find((each) => each.name === name);
    if (!scene || !interference || !PHASES.includes(phase as Phase))
      throw new Error(`There is no case ${id}`);
    await check(new Stage(scene), {
      phase: phase as Phase,
      killedAt: Number(killedAt) || undefined,
      interference,
      chooseStep: async () => Number(step),
    });
  });
}

if (process.env.PROPERTY_CASE) replay(process.env.PROPERTY_CASE);
else if (process.env.PROPERTY_RUNS === 'all') {
  const [seed] = seeds(1);
  for (const scene of SCENES)
    for (const phase of phasesOf(scene))
      for (const interference of INTERFERENCES) everyStep(scene, phase, interference, seed);
} else for (const seed of seeds(4, 18)) sample(seed);
