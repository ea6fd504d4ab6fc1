import { resolve } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { expandPath } from '../../base/expand.ts';
import { realPath } from '../../base/paths.ts';
import type { Workspace } from './workspace.ts';

/** `worktree_dir`, as a real path. */
export function worktreesRoot({ repository, config }: Workspace): string {
  const configured = expandSetting(
    'worktree_dir',
    config.settings.worktree_dir || '~/.local/share/worktrees',
    { LWT_REPO_PATH: repository.root },
  );
  return realPath(resolve(repository.root, configured));
}

/** Fills in `~` and variables. One that is not set would silently give another place, so it is an error. */
export function expandSetting(setting: string, template: string, variables: Record<string, string>): string {
  const unset = [...template.matchAll(/\$\{?(\w+)/g)].find(
    ([, name = '']) => !(name in variables) && !process.env[name],
  );
  if (unset)
    throw new LwtError('config', `${setting} uses $${unset[1]}, which is not set`, {
      hint: `Set it, or change ${setting}.`,
    });
  return expandPath(template, variables);
}
