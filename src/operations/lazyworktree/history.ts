import { join } from 'node:path';
import { debug } from '../../base/debug-log.ts';
import { explainError } from '../../base/errors.ts';
import { readTextIfPresent, realPath } from '../../base/paths.ts';
import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import { warn } from '../../base/warnings.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { writeAtomically } from '../../storage/atomic-write.ts';
import { addOlderHistory } from '../../storage/history.ts';
import { hasHappened, noteHappened } from '../../storage/once.ts';
import { isRecord } from '../../storage/stored-file.ts';
import { readVisits, recordVisits } from '../../storage/visits.ts';
import type { Workspace } from '../repository/workspace.ts';
import { existingLazyWorktreeFolder, readJsonObject } from './its-files.ts';

/** Takes over LazyWorktree's commands, palette entries and switches, once. Resolves with whether it did. */
export async function adoptHistory(workspace: Workspace): Promise<boolean> {
  const { commonDir } = workspace.repository;
  const folder = existingLazyWorktreeFolder(workspace);
  if (!folder || hasHappened(commonDir, 'lazyworktree-history')) return false;
  const read = (name: string): Record<string, unknown> => {
    try {
      return readJsonObject(join(folder, name));
    } catch (error) {
      warn(`${explainError(error).message}, and is passed over.`);
      return {};
    }
  };
  const listed = (name: string): unknown[] => [read(name).commands].flat();
  const texts = (values: unknown[]): string[] => values.filter((value) => typeof value === 'string');

  const accessed = Object.entries(read('.worktree-access.json')).sort(
    ([, a], [, b]) => Number(b) - Number(a),
  );
  const paths = [
    readTextIfPresent(join(folder, '.last-selected')) ?? [],
    accessed.map(([path]) => path),
  ].flat();
  const visits = paths.flatMap(
    (path) => workspace.worktrees.find((each) => each.path === realPath(path))?.id ?? [],
  );
  await recordVisits(commonDir, [...readVisits(commonDir), ...visits]);
  await addOlderHistory('commands', commonDir, texts(listed('.command-history.json')));
  await addOlderHistory(
    'palette',
    commonDir,
    texts(listed('.command-palette-history.json').map((entry) => isRecord(entry) && entry.id)),
  );
  await noteHappened(commonDir, 'lazyworktree-history');
  return true;
}

/** LazyWorktree's shell functions read this file, so it is kept up for those who still start lwt by that name. */
export function noteLastSelected(workspace: Workspace, { path }: Worktree): void {
  const folder = isStartedAsLazyWorktree() && existingLazyWorktreeFolder(workspace);
  try {
    if (folder) writeAtomically(join(folder, '.last-selected'), `${path}\n`);
  } catch (error) {
    debug(error);
  }
}
