import { LwtError } from '../base/errors.ts';
import { runAttached } from '../system/process.ts';
import { environmentFor } from './run.ts';
/** On a terminal that has been lent. Git stages each file that the tool has settled. */
export async function openMergetool(
  worktree: { path: string },
  path: string | undefined,
  output: number,
): Promise<void> {
  const env = { ...environmentFor(worktree), GIT_TERMINAL_PROMPT: process.env.GIT_TERMINAL_PROMPT };
  const paths = path === undefined ? [] : ['--', `:(literal)${path}`];
  const { exitCode } = await runAttached(['git', 'mergetool', ...paths], { cwd: worktree.path, env, output });
  if (exitCode !== 0)
    throw new LwtError('failed', 'git mergetool did not settle it', {
      hint: "Git's merge.tool setting chooses the program.",
    });
}
