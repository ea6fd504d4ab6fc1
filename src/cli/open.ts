import { type OpenedRepository, openRepository, rememberOpened } from '../operations/open-repository.ts';
import type { Invocation } from './command.ts';

/** The repository that a command is about. */
export async function openForCommand(invocation: Invocation): Promise<OpenedRepository> {
  const opened = await openRepository(invocation.value('repo'));
  await rememberOpened(opened.repository);
  return opened;
}
