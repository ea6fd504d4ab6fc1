import { explainError } from '../../base/errors.ts';
import { warn } from '../../base/warnings.ts';
import { knownRepositories } from '../../storage/known-repositories.ts';
import { type OpenedRepository, openRepositoryFromAfar } from './open-repository.ts';

/** Every repository that lwt has seen. One that cannot be opened is reported and left out. */
export async function openAllRepositories(): Promise<OpenedRepository[]> {
  const opened: OpenedRepository[] = [];
  for (const { path } of knownRepositories()) {
    await openRepositoryFromAfar(path).then(
      (each) => opened.push(each),
      (error: unknown) => warn(`${path}: ${explainError(error).message}`),
    );
  }
  return opened;
}
