import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { explainError } from '../../base/errors.ts';
import { warn } from '../../base/warnings.ts';
import { MAIN_WORKTREE_ID, type Worktree } from '../../git/worktrees.ts';
import { type AllMetadata, readMetadata, updateMetadata } from '../../storage/metadata.ts';
import { type Ports, readPorts, updatePorts } from '../../storage/ports.ts';

export interface Numbers {
  index: number | undefined;
  port: number | undefined;
}

/** Below the range that systems hand out for outgoing connections. */
const FIRST_PORT = 20_000;
const PORTS_EACH = 10;

/** Each worktree's stable index and port, by id. One that has none yet gets the lowest that is free. */
export async function numberWorktrees(
  commonDir: string,
  worktrees: readonly Worktree[],
): Promise<Map<string, Numbers>> {
  let metadata = readMetadata(commonDir);
  let ports = readPorts();
  try {
    if (worktrees.some(({ id }) => metadata[id]?.index === undefined)) {
      metadata = await updateMetadata(commonDir, (all) => assignIndexes(all, commonDir, worktrees));
    }
    if (worktrees.some(({ adminDir }) => ports[adminDir] === undefined))
      ports = await updatePorts((all) => assignPorts(all, worktrees));
  } catch (error) {
    warn(`Could not number the worktrees: ${explainError(error).message}`);
  }
  return new Map(
    worktrees.map(({ id, adminDir }) => [id, { index: metadata[id]?.index, port: ports[adminDir] }]),
  );
}

function assignIndexes(all: AllMetadata, commonDir: string, worktrees: readonly Worktree[]): AllMetadata {
  for (const [id, metadata] of Object.entries(all)) {
    if (id !== MAIN_WORKTREE_ID && !existsSync(join(commonDir, 'worktrees', id))) delete metadata.index;
  }
  const taken = new Set(Object.values(all).map(({ index }) => index));
  for (const { id, isMain } of worktrees)
    all[id] = { ...all[id], index: all[id]?.index ?? (isMain ? 0 : claimLowest(taken, 1, 1)) };
  return all;
}

function assignPorts(all: Ports, worktrees: readonly Worktree[]): Ports {
  for (const adminDir of Object.keys(all)) if (!existsSync(adminDir)) delete all[adminDir];
  const taken = new Set(Object.values(all));
  for (const { adminDir } of worktrees) all[adminDir] ??= claimLowest(taken, FIRST_PORT, PORTS_EACH);
  return all;
}

function claimLowest(taken: Set<number | undefined>, first: number, step: number): number {
  let value = first;
  while (taken.has(value)) value += step;
  taken.add(value);
  return value;
}
