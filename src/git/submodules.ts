import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type GitUi, runInteractiveGit } from './interactive.ts';
import { declaredSubmodules } from './links.ts';
import { gitText, runGit } from './run.ts';

/** Checks out in `target` the submodules that `source` has initialised, cloning them from there. */
export async function mirrorSubmodules(source: string, target: string, ui: GitUi): Promise<void> {
  for (const [name, path] of await declaredSubmodules(target)) {
    const [from, to] = [join(source, path), join(target, path)];
    if (!existsSync(join(from, '.git')) || existsSync(join(to, '.git'))) continue;
    const update = ['--literal-pathspecs', 'submodule', 'update', '--init', '--checkout', '--', path];
    const url = await gitText({ path: from }, ['config', 'remote.origin.url'], { accept: [1] });
    // The local copy is quick, needs no network, and has commits that were never pushed.
    const local = ['-c', 'protocol.file.allow=always', '-c', `submodule.${name}.url=${from}`];
    const isCopied = await runInteractiveGit(
      target,
      [...local, ...update],
      { signal: ui.signal },
      { GIT_ALLOW_PROTOCOL: 'file' },
    ).then(
      () => true,
      () => false,
    );
    if (url && existsSync(join(to, '.git'))) await runGit({ path: to }, ['config', 'remote.origin.url', url]);
    if (!isCopied) await runInteractiveGit(target, update, ui);
    await mirrorSubmodules(from, to, ui);
  }
}
