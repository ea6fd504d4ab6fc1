import { join } from 'node:path';
import type { World } from '../world.ts';
import type { Plan } from './plan.ts';

const HOOKS = [
  'pre-rebase',
  'post-rewrite',
  'post-checkout',
  'post-merge',
  'pre-merge-commit',
  'pre-commit',
  'prepare-commit-msg',
  'commit-msg',
  'post-commit',
];

/** Applied once the history is there, so that only the operation meets them. */
export function applySettings(world: World, main: string, { config, editingHook, refusingHook }: Plan) {
  for (const [key, value] of Object.entries(config)) if (value) world.git(main, 'config', key, value);
  for (const name of HOOKS) {
    const script = [
      '#!/bin/sh',
      `echo ${name} >> '${world.path('hooks.log')}'`,
      name === editingHook ? `printf '\\nEdited-by: ${name}\\n' >> "$1"` : '',
      `exit ${Number(name === refusingHook)}`,
    ];
    world.write(join(main, '.git/hooks', name), `${script.join('\n')}\n`, 0o755);
  }
}

export function hooksRun(world: World) {
  return (world.read('hooks.log') ?? '').split('\n').filter(Boolean);
}
