import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { filesIn } from '../state.ts';
import { isAtNamedPath, isCommitReachable, isMarked, offeredRestore } from './find-written.ts';
import type { Action, Interference } from './interferences.ts';
import type { Phase, Stage } from './stage.ts';

export interface Case {
  phase: Phase;
  /** For a recovery: the step at which the operation was killed. */
  killedAt?: number;
  interference: Interference;
  /** Called when the phase is about to start. */
  chooseStep(): Promise<number>;
}

const [PAUSED, REFUSED, NOTHING_TO_DO] = [3, 5, 7];

/** Runs a phase with an interference and then an undo, and checks what lwt promises about both. */
export async function checkCase(stage: Stage, { phase, killedAt, interference, chooseStep }: Case) {
  const { action, afterKill, hasEarlier } = interference;
  const write = afterKill ?? action;
  // A saved file is followed separately, and left out of every comparison.
  const state = () => stage.state(write.kind === 'save' ? write.file : undefined);
  const beforeEarlier = hasEarlier && state();
  if (hasEarlier) expect((await stage.lwt('create', 'earlier')).code).toBe(0);
  const start = state();
  await stage.leadUpTo(phase, killedAt);
  const step = await chooseStep();
  const before = state();
  const heardFrom = stage.runner.transcript.length;
  const ran = await stage.run(phase, step, action);
  const isKilled = ran.code === null;
  const done = isKilled && afterKill ? stage.write(afterKill) : ran.done;
  const hasWritten = done === 'saved' || done === 'committed';
  const isRestored = () => hasWritten && requireWorkKept(stage, write, done, heardFrom);

  if (isKilled) await requireReadingChangesNothing(stage);
  else {
    if (phase !== 'operation' && ran.code === REFUSED && !(hasWritten && write.kind === 'commit'))
      expect(state(), `after a refused ${phase}`).toEqual(before);
    if (await isRestored()) return;
    if (ran.code === PAUSED && stage.scene.name.startsWith('sync')) await stage.lwt('sync', '--abort');
  }

  const [beforeUndo, exactlyBeforeUndo] = [state(), stage.state()];
  const { code } = await stage.lwt('undo');
  if (code === REFUSED && !stage.scene.isForGood)
    expect(stage.state(), 'after a refused undo').toEqual(exactlyBeforeUndo);
  const end = state();
  if (await isRestored()) return;
  const mayRefuse = stage.scene.isForGood || (hasWritten && isInTheWay(stage, write));
  expect([0, NOTHING_TO_DO, ...(mayRefuse ? [REFUSED] : [])], 'the exit code of undo').toContain(code);
  // Where the kill left nothing to take back, undo rightly goes on to the operation before.
  const wasAtStart = [beforeUndo, phase === 'recovery' && before].some((each) =>
    isDeepStrictEqual(each, start),
  );
  const wentFurther = wasAtStart && isDeepStrictEqual(end, beforeEarlier);
  if (!mayRefuse && !wentFurther) expect(end, 'back at the start').toEqual(start);
}

function isInTheWay({ scene }: Stage, { kind, file, where }: Action) {
  return kind === 'commit' || file === 'touched' || (scene.createsTarget && where === 'target');
}

async function requireReadingChangesNothing(stage: Stage) {
  // The folders are read as well, for a worktree that git does not list at the moment.
  const everything = () => [stage.state(), filesIn(stage.world.folder('trees'))];
  const before = everything();
  expect((await stage.lwt('list')).code, 'the exit code of list').toBe(0);
  expect(everything(), 'after lwt list').toEqual(before);
}

/** True if the work had to be fetched from the trash, after which the case cannot go on. */
async function requireWorkKept(stage: Stage, { where, file }: Action, done: string, heardFrom: number) {
  const { world, scene, folders, runner } = stage;
  const places = (scene.movesFiles ? (['source', 'target'] as const) : [where]).map((each) =>
    stage.folder(each),
  );
  const isInPlace = () =>
    done === 'committed'
      ? isCommitReachable(world, folders.main)
      : places.some((folder) => isMarked(join(folder, file)));
  // Without the command lines and the test's own notes, which also hold paths.
  const output = runner.transcript
    .slice(heardFrom)
    .join('\n')
    .replace(/^[$#] .*/gm, '');
  if (isInPlace() || isAtNamedPath(world, output)) return false;
  const name = offeredRestore(output);
  if (name) await stage.lwt('trash', 'restore', name);
  else if (scene.discards) await stage.lwt('undo');
  expect(isInPlace(), `what the writer ${done} is in place, or lwt says where it is`).toBe(true);
  return true;
}
