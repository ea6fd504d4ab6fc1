import { chooseRepository } from '../actions/repository/switch-repository.ts';
import { wordAdviceWith } from '../base/advice.ts';
import { explainError, LwtError } from '../base/errors.ts';
import { announceFirstFrame } from '../base/first-frame.ts';
import { showWarningsWith } from '../base/warnings.ts';
import type { ConfigRequest } from '../config/sources.ts';
import { COMMAND_ADVICE } from '../format/command-advice.ts';
import type { Worktree } from '../git/worktrees.ts';
import { openRepository, openRepositoryFromAfar } from '../operations/repository/open-repository.ts';
import { configure } from '../operations/repository/workspace.ts';
import { knownRepositories } from '../storage/known-repositories.ts';
import { prepareYoga } from '../terminal/ink/yoga.ts';
import { Terminal } from '../terminal/terminal.ts';
import { RunningTui } from './running-tui.ts';

/** Runs the full-screen interface. Resolves with the worktree to jump to, if the user chose one. */
export async function runTui(
  repo: string | undefined,
  configRequest: ConfigRequest,
  firstAction?: string,
): Promise<Worktree | undefined> {
  // Git works on the list in its own processes while this one loads React and Ink.
  // An action that spans every repository can begin in any.
  const opening = openRepository(repo)
    .catch((error: unknown) => {
      const [recent] = firstAction && !repo ? knownRepositories() : [];
      return recent ? openRepositoryFromAfar(recent.path) : Promise.reject(error);
    })
    .then((opened) => configure(opened, configRequest))
    .catch(explainError);
  const terminal = Terminal.open();
  if (!terminal) throw noTerminalError(await opening);
  try {
    await prepareYoga();
    const { mount } = await import('./mount.tsx');
    const opened = await opening;
    const isOutside = repo === undefined && opened instanceof LwtError && opened.code === 'not_a_repository';
    if (opened instanceof LwtError && !(isOutside && knownRepositories().length > 0)) throw opened;
    return await new Promise((resolve, reject) => {
      const tui = new RunningTui(terminal, configRequest, resolve);
      if (opened instanceof LwtError) {
        const choosing = chooseRepository(tui, 'Not in a repository. Open a recent one?');
        tui.pump.foreground.track(
          choosing.then((hasChosen) => hasChosen || resolve(undefined), reject),
          [],
        );
      } else tui.show(opened);
      mount(terminal, tui.widgets, reject);
      announceFirstFrame();
      if (firstAction) tui.start(firstAction);
    });
  } finally {
    showWarningsWith(undefined);
    wordAdviceWith(COMMAND_ADVICE);
    await terminal.close();
  }
}

function noTerminalError(opened: unknown): LwtError {
  if (opened instanceof LwtError) return opened;
  return new LwtError('usage', 'The full-screen interface needs a terminal', {
    hint: 'In a script, use lwt list or lwt switch.',
  });
}
