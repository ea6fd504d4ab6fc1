import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { InteractiveGit } from './interactive.ts';
export type TodoLine = [command: 'pick' | 'reword' | 'fixup' | 'drop', commit: string];

/** `git rebase --interactive`, with the list and any new message handed over in files in place of an editor. */
export async function rebaseWithTodo(
  git: InteractiveGit,
  { adminDir }: { adminDir: string },
  base: string,
  todo: readonly TodoLine[],
  message?: string,
): Promise<void> {
  const [LWT_TODO, LWT_MESSAGE] = ['todo', 'message'].map((name) =>
    join(adminDir, `lwt-${name}-${process.pid}`),
  ) as [string, string];
  const env = {
    LWT_TODO,
    LWT_MESSAGE,
    GIT_SEQUENCE_EDITOR: 'cp "$LWT_TODO"',
    GIT_EDITOR: message === undefined ? 'true' : 'cp "$LWT_MESSAGE"',
  };
  // As for a message that is given with `git commit --file`: a line that starts with # is no comment.
  const cleanup = message === undefined ? [] : ['-c', 'commit.cleanup=whitespace'];
  try {
    writeFileSync(LWT_TODO, todo.map((line) => `${line.join(' ')}\n`).join(''));
    writeFileSync(LWT_MESSAGE, `${message}\n`);
    // With --no-ff, as git logs a fast-forward without the reflog message by which lwt knows its own moves.
    await git(
      [
        ...cleanup,
        'rebase',
        '--interactive',
        '--no-autostash',
        '--no-autosquash',
        '--no-fork-point',
        '--no-ff',
        '--empty=keep',
        base,
      ],
      env,
    );
  } finally {
    for (const path of [LWT_TODO, LWT_MESSAGE]) rmSync(path, { force: true });
  }
}
