import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { isCancelled, LwtError } from '../base/errors.ts';
import { type GitUi, runInteractiveGit } from './interactive.ts';
import { pointerTarget } from './pointers.ts';
import { gitText } from './run.ts';
import { gitVersion, isAtLeast } from './version.ts';

export interface NewWorktree {
  commonDir: string;
  /** The worktree to run git in, whose sparse checkout the new one takes over. */
  cwd: string;
  path: string;
  /** A branch's name, or with `isDetached` a commit. */
  start: string;
  isDetached?: boolean;
  skipsHook?: boolean;
}

/** Resolves with the failure of the post-checkout hook, if it failed: as with git, the worktree then stays. */
export async function addWorktree(wanted: NewWorktree, ui: GitUi): Promise<LwtError | undefined> {
  const { commonDir, cwd, path, start, isDetached, skipsHook } = wanted;
  // git-crypt looks for its keys in each worktree's own git folder, so they must be there before the checkout.
  const needsKeys = existsSync(join(commonDir, 'git-crypt'));
  const isInSteps = needsKeys || skipsHook;
  const flags = [...(isDetached ? ['--detach'] : []), ...(isInSteps ? ['--no-checkout'] : [])];
  const location = cwd === commonDir ? [`--git-dir=${commonDir}`] : [];
  let isCheckedOut = (): boolean => !isInSteps && existsSync(join(pointerTarget(path) ?? path, 'index'));
  try {
    await runInteractiveGit(
      cwd,
      [...location, 'worktree', 'add', '--quiet', ...flags, '--', path, start],
      ui,
    );
    if (needsKeys) symlinkSync('../../git-crypt', join(pointerTarget(path) ?? '', 'git-crypt'));
    if (!isInSteps) return undefined;
    await runInteractiveGit(path, ['reset', '--hard', '--quiet', '--no-recurse-submodules'], ui);
    isCheckedOut = () => true;
    if (!skipsHook) await runPostCheckoutHook(path, ui);
    return undefined;
  } catch (error) {
    // Git removes a worktree that it could not check out, so what is left failed only in the hook.
    if (error instanceof LwtError && !isCancelled(error) && isCheckedOut()) return error;
    throw error;
  }
}

async function runPostCheckoutHook(path: string, ui: GitUi): Promise<void> {
  if (!isAtLeast(await gitVersion(), 2, 36)) return;
  const head = await gitText({ path }, ['rev-parse', 'HEAD']);
  const args = ['hook', 'run', '--ignore-missing', 'post-checkout', '--', '0'.repeat(head.length), head, '1'];
  await runInteractiveGit(path, args, ui);
}
