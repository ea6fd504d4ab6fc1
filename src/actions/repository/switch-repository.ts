import { abbreviateHome } from '../../base/paths.ts';
import { openRepositoryFromAfar } from '../../operations/repository/open-repository.ts';
import { configure } from '../../operations/repository/workspace.ts';
import { knownRepositories } from '../../storage/known-repositories.ts';
import { chooseFromMenu } from '../../store/dialogs.ts';
import type { Action, Tui } from '../machinery/action.ts';

export const switchRepositoryAction: Action = {
  id: 'app-switch-repository',
  title: 'Switch to another repository',
  scope: 'global',
  keys: ['ctrl+r'],
  whyDisabled: ({ tasks }) => (tasks.length > 0 ? 'Wait for the running task' : undefined),
  run: (context) => chooseRepository(context, 'Repositories'),
};

/** Shows one of the repositories that lwt has seen. False when the user picks none. */
export async function chooseRepository({ show, configRequest }: Tui, title: string): Promise<boolean> {
  const items = knownRepositories().map(({ name, path }) => ({
    label: name,
    detail: abbreviateHome(path),
    value: path,
  }));
  const path = await chooseFromMenu({ title, items });
  if (path !== undefined) show(await configure(await openRepositoryFromAfar(path), configRequest));
  return path !== undefined;
}
