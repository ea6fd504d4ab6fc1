import type { Session } from '../actions/action.ts';
import { builtInActions } from '../actions/table.ts';
import { explainError, LwtError } from '../base/errors.ts';
import { abbreviateHome } from '../base/paths.ts';
import { showWarningsWith } from '../base/warnings.ts';
import type { Worktree } from '../git/worktrees.ts';
import { type OpenedRepository, openRepository, rememberOpened } from '../operations/open-repository.ts';
import { knownRepositories } from '../storage/known-repositories.ts';
import { readVisits } from '../storage/visits.ts';
import { chooseFromMenu } from '../store/dialogs.ts';
import { updateList } from '../store/lists.ts';
import { LiveRepository } from '../store/live/live-repository.ts';
import { say } from '../store/messages.ts';
import { keepSelections } from '../store/navigation.ts';
import { setState } from '../store/store.ts';
import { detectColorDepth } from '../terminal/color-depth.ts';
import { WidgetInput } from '../terminal/ink/streams.ts';
import { prepareYoga } from '../terminal/ink/yoga.ts';
import { Terminal } from '../terminal/terminal.ts';
import type { Foreground } from './foreground.ts';
import { InputPump } from './input-pump.ts';

export interface TuiOptions {
  repo?: string;
  startsFiltering?: boolean;
}

const AGE_REFRESH_MS = 300_000;

/** Runs the full-screen interface. Resolves with the worktree to jump to, if the user chose one. */
export async function runTui(options: TuiOptions): Promise<Worktree | undefined> {
  // Git works on the list in its own processes while this one loads React and Ink.
  const opening = openRepository(options.repo).catch(explainError);
  const terminal = Terminal.open();
  if (!terminal) throw await noTerminalError(opening);
  try {
    await prepareYoga();
    const { mount } = await import('./mount.tsx');
    const opened = await opening;
    const canChoose =
      options.repo === undefined && opened instanceof LwtError && opened.code === 'not_a_repository';
    if (opened instanceof LwtError && !(canChoose && knownRepositories().length > 0)) throw opened;
    return await new Promise((resolve, reject) => {
      const widgets = new WidgetInput();
      const session = startSession(terminal, widgets, resolve);
      const show = (repository: OpenedRepository): void => session.show(repository, options.startsFiltering);
      if (opened instanceof LwtError) {
        const choosing = chooseRepository().then(
          (chosen) => (chosen ? show(chosen) : resolve(undefined)),
          reject,
        );
        session.foreground.track(choosing, 0);
      } else show(opened);
      mount(terminal, widgets, reject);
    });
  } finally {
    showWarningsWith(undefined);
    await terminal.close();
  }
}

function startSession(
  terminal: Terminal,
  widgets: WidgetInput,
  end: (target: Worktree | undefined) => void,
): { foreground: Foreground; show(opened: OpenedRepository, startsFiltering?: boolean): void } {
  let live: LiveRepository | undefined;
  const pump = new InputPump((): Session => ({ terminal, live, finish }), widgets);
  function finish(target?: Worktree): void {
    pump.stop();
    end(target);
  }
  setState({
    size: terminal.size,
    colorDepth: detectColorDepth(process.env),
    hasLightBackground: terminal.hasLightBackground,
    bindings: builtInActions,
  });
  keepSelections();
  showWarningsWith((message) => say('warning', message));
  terminal.onResize(() => setState({ size: terminal.size }));
  // Two turns of the event loop, so that whatever was typed ahead has been read as such.
  setImmediate(() => setImmediate(() => terminal.onInput((event) => pump.push(event))));
  setInterval(() => setState({ now: Date.now() / 1000 }), AGE_REFRESH_MS);
  process.on('exit', () => live?.stop());
  return {
    foreground: pump.foreground,
    show({ repository, worktrees }, startsFiltering) {
      setState({ repository, worktrees, visits: readVisits(repository.commonDir) });
      const current = worktrees.find(({ isCurrent }) => isCurrent);
      updateList('worktrees', { key: current?.id, editing: startsFiltering ? 'filter' : undefined });
      live = new LiveRepository(repository);
      // After the first frame: starting processes would hold it up.
      setImmediate(() => {
        live?.start();
        void rememberOpened(repository);
      });
    },
  };
}

async function chooseRepository(): Promise<OpenedRepository | undefined> {
  const items = knownRepositories().map(({ name, path }) => ({
    label: name,
    detail: abbreviateHome(path),
    value: path,
  }));
  const path = await chooseFromMenu({ title: 'Not in a repository. Open a recent one?', items });
  if (path === undefined) return undefined;
  const { repository, worktrees } = await openRepository(path);
  // The shell is not in it, so none of its worktrees is the current one.
  return {
    repository: { ...repository, gitDir: '' },
    worktrees: worktrees.map((each) => ({ ...each, isCurrent: false })),
  };
}

async function noTerminalError(opening: Promise<OpenedRepository | LwtError>): Promise<LwtError> {
  const opened = await opening;
  if (opened instanceof LwtError) return opened;
  return new LwtError('usage', 'The full-screen interface needs a terminal', {
    hint: 'In a script, use lwt list or lwt switch.',
  });
}
