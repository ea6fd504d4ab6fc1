import { dirname } from 'node:path';
import { branchRef, readBranches, shortRefName } from './branches.ts';
import { type GitUi, runInteractiveGit } from './interactive.ts';
import { setLocalValues } from './local-config.ts';
import { readHead } from './refs.ts';
import { usualRefspec } from './remotes.ts';
import { runGit } from './run.ts';

/** A bare clone that fetches and tracks as an ordinary one does. Returns the branch it checked out, if any. */
export async function cloneAsBare(
  url: string,
  commonDir: string,
  pathFor: (branch: string) => string,
  ui: GitUi,
): Promise<string | null> {
  const repository = { commonDir };
  await runInteractiveGit(
    dirname(commonDir),
    ['-c', 'clone.defaultRemoteName=origin', 'clone', '--bare', '--progress', '--', url, commonDir],
    ui,
  );
  await setLocalValues(repository, 'remote.origin.fetch', [usualRefspec('origin')]);
  await setLocalValues(repository, 'core.logAllRefUpdates', ['true']);
  const branch = shortRefName(await readHead(repository));
  // A bare clone makes every remote branch a local one. Turning them into remote ones needs no second fetch.
  const cloned = [...(await readBranches(repository)).values()].filter(({ isRemote }) => !isRemote);
  const commands = cloned.map(
    ({ name, ref, commit }) =>
      `update refs/remotes/origin/${name} ${commit}\n${name === branch ? '' : `delete ${ref}\n`}`,
  );
  await runGit(repository, ['update-ref', '--stdin'], { input: commands.join('') });
  if (!cloned.some(({ name }) => name === branch)) return null;
  await runGit(repository, ['symbolic-ref', 'refs/remotes/origin/HEAD', `refs/remotes/origin/${branch}`]);
  await setLocalValues(repository, `branch.${branch}.remote`, ['origin']);
  await setLocalValues(repository, `branch.${branch}.merge`, [branchRef(branch)]);
  await runInteractiveGit(
    commonDir,
    [`--git-dir=${commonDir}`, 'worktree', 'add', '--quiet', '--', pathFor(branch), branch],
    ui,
  );
  return branch;
}
