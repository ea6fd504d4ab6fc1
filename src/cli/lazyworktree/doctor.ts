import { version } from '../../../package.json';
import { explainError, LwtError } from '../../base/errors.ts';
import { expandPath } from '../../base/expand.ts';
import { currentFolder } from '../../base/paths.ts';
import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import { currentWorktree } from '../../git/worktrees.ts';
import { repositoryKey } from '../../operations/lazyworktree/its-files.ts';
import { mainPath } from '../../operations/repository/main-worktree.ts';
import { findProgram } from '../../system/find-program.ts';
import { load } from '../commands/config.ts';
import { openIfInRepository } from '../open.ts';
import { withJson } from './json.ts';
import type { Translation } from './translation.ts';

export const doctor: Translation = {
  async run(invocation, native) {
    const result = { ...(await native(invocation)), ...(isStartedAsLazyWorktree() && { exitCode: 0 }) };
    if (!invocation.has('json')) return result;
    const opened = await openIfInRepository(invocation).catch(() => undefined);
    const config = await load(invocation).catch(explainError);
    const { files = [], settings = undefined } = config instanceof LwtError ? {} : config;
    const current = opened && currentWorktree(opened.worktrees)?.path;
    return withJson(result, (json) => ({
      ...json,
      version,
      config: {
        path: files[0],
        loaded: files.length > 0,
        worktree_dir:
          settings && expandPath(settings.worktree_dir, { LWT_REPO_PATH: opened?.repository.root }),
        note_type: settings?.worktree_note_type,
        notes_path: settings?.worktree_notes_path,
      },
      repository: {
        cwd: currentFolder(),
        git_top_level: current,
        repo: opened && repositoryKey(opened),
        host: /git(hub|lab)/.exec(opened?.repository.project?.host ?? '')?.[0],
        main_worktree: opened && mainPath(opened),
        current_worktree: current,
        in_worktree: current !== undefined,
        worktree_count: opened?.worktrees.length ?? 0,
      },
      tools: Object.fromEntries(
        ['git', 'gh', 'glab'].map((name) => [
          name,
          { available: findProgram(name) !== undefined, path: findProgram(name) },
        ]),
      ),
      checks: {
        can_list_worktrees: opened !== undefined,
        config_error: config instanceof LwtError ? config.message : undefined,
      },
    }));
  },
};
