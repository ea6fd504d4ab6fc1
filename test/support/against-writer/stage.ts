import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { localState } from '../local-state.ts';
import { onACopy } from '../on-a-copy.ts';
import { Runner } from '../runner.ts';
import { World } from '../world.ts';
import type { Action } from './interferences.ts';
import { diverged, type Folders, type Scene } from './scenes.ts';
import { act } from './writer.cjs';

export const PHASES = ['operation', 'undo', 'redo', 'recovery'] as const;
export type Phase = (typeof PHASES)[number];

const PRELOAD = resolve('test/support/against-writer/at-step.cjs');

/** A scene in a world of its own, where lwt can be run with an interference at any step. */
export class Stage {
  readonly world = new World();
  readonly runner = new Runner(this.world);
  readonly folders: Folders = diverged(this.world);
  readonly scene: Scene;

  constructor(scene: Scene) {
    this.scene = scene;
    scene.prepare?.(this.world, this.folders);
  }

  folder(where: Action['where']) {
    return this.folders[this.scene[where] ?? (where === 'source' ? 'feat' : 'main')];
  }

  lwt(...args: string[]) {
    return this.runner.run(this.folders.main, args);
  }

  /** Halfway through an operation git may be unable to read a worktree; that is a state too. */
  state(ignored?: string) {
    try {
      return localState(this.world, this.folders.main, ignored);
    } catch (error) {
      return { unreadable: error.message };
    }
  }

  /** Does what comes before a phase. For a recovery that is the operation, killed at `killedAt`. */
  async leadUpTo(phase: Phase, killedAt?: number) {
    if (phase === 'recovery') await this.run('operation', killedAt, { kind: 'kill' });
    if (phase === 'undo' || phase === 'redo') await this.runUndisturbed('operation');
    if (phase === 'redo') await this.runUndisturbed('undo');
  }

  /** The steps that a phase would take now. */
  async rehearse(phase: Phase) {
    const { length } = this.runner.transcript;
    const { steps } = await onACopy(this.world, () =>
      phase === 'recovery' ? this.run(phase) : this.runUndisturbed(phase),
    );
    this.runner.transcript.length = length;
    return steps;
  }

  /** `done` is what the writer did, if the step came and it could act. */
  async run(phase: Phase, step?: number, action?: Action) {
    const { world, folders, scene } = this;
    const report = join(world.root, 'steps.json');
    const args = { operation: scene.args(folders), undo: ['undo'], redo: ['redo'], recovery: ['undo'] }[
      phase
    ];
    const settings = { root: world.root, report, step, action: action && this.placed(action) };
    const { code } = await this.runner.run(folders[(phase === 'operation' && scene.cwd) || 'main'], args, {
      preload: PRELOAD,
      env: { AT_STEP: JSON.stringify(settings) },
    });
    const { steps, done, running } = JSON.parse(world.read(report));
    // A git that outlives lwt finishes its work, and that belongs to the state that the kill leaves.
    await expect.poll(() => running.filter(isAlive)).toEqual([]);
    if (action) this.note(`step ${step}, before "${steps[step - 1]}": ${code === null ? 'killed' : done}`);
    if (action?.kind === 'lock') act({ kind: 'unlock', root: world.root });
    return { code, steps: steps as string[], done: done as string | undefined };
  }

  write(action: Action): string | undefined {
    const done = act(this.placed(action), this.world.env);
    this.note(`the writer: ${done}`);
    return done;
  }

  private async runUndisturbed(phase: Phase) {
    const result = await this.run(phase);
    expect(result.code, `the undisturbed ${phase}`).toBe(0);
    return result;
  }

  private placed(action: Action) {
    return { ...action, root: this.world.root, folder: action.where && this.folder(action.where) };
  }

  private note(text: string) {
    this.runner.transcript.push(`# ${text}`);
  }
}

function isAlive(pid: number) {
  return /^\s*[^\sZ]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout);
}
