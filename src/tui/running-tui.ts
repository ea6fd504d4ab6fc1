import type { Tui } from '../actions/machinery/action.ts';
import { buildKeymap, keybindingWarnings } from '../actions/machinery/keymap.ts';
import { runAction } from '../actions/machinery/run-action.ts';
import { followParents } from '../actions/stack/follow-parents.ts';
import { builtInActions } from '../actions/table.ts';
import { wordAdviceWith } from '../base/advice.ts';
import { showWarningsWith, warn } from '../base/warnings.ts';
import type { ConfigRequest } from '../config/sources.ts';
import { currentWorktree, type Worktree } from '../git/worktrees.ts';
import { customCommands } from '../operations/commands/command-table.ts';
import { isRepositoryFileTrusted } from '../operations/commands/trust.ts';
import { expireInBackground, reportInterruption } from '../operations/journal/housekeeping.ts';
import { rememberOpened } from '../operations/repository/open-repository.ts';
import type { Workspace } from '../operations/repository/workspace.ts';
import { readMetadata } from '../storage/metadata.ts';
import { readVisits } from '../storage/visits.ts';
import { updateList } from '../store/lists.ts';
import { LiveRepository } from '../store/live/live-repository.ts';
import { loadKnownPulls } from '../store/live/pull-reader.ts';
import { say } from '../store/messages.ts';
import { keepSelections } from '../store/navigation.ts';
import { applyConfig, currentWorkspace, resetRepository } from '../store/repository.ts';
import { baseColors } from '../store/selectors/appearance.ts';
import { fieldValue } from '../store/selectors/field.ts';
import type { AppState } from '../store/state.ts';
import { getState, setState, store } from '../store/store.ts';
import { backgroundFromEnvironment, detectColorDepth } from '../terminal/color-depth.ts';
import { WidgetInput } from '../terminal/ink/streams.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { alertAboutAgents } from './agent-alerts.ts';
import { type Activity, reportActivity } from './idle-report.ts';
import { InputPump } from './input-pump.ts';
import { KEY_ADVICE } from './key-advice.ts';

const AGE_REFRESH_MS = 300_000;

/** Joins the terminal, the store and the repository on show, for as long as the interface runs. */
export class RunningTui implements Tui {
  readonly terminal: Terminal;
  readonly configRequest: ConfigRequest;
  readonly widgets = new WidgetInput();
  readonly pump = new InputPump(this, this.widgets);
  live: LiveRepository | undefined;
  private isListening = false;
  private readonly end: (target: Worktree | undefined) => void;

  constructor(terminal: Terminal, configRequest: ConfigRequest, end: (target: Worktree | undefined) => void) {
    this.terminal = terminal;
    this.configRequest = configRequest;
    this.end = end;
    setState({
      size: terminal.size,
      colorDepth: detectColorDepth(process.env),
      hasLightBackground: terminal.hasLightBackground ?? backgroundFromEnvironment(process.env),
      bindings: builtInActions,
    });
    keepSelections();
    wordAdviceWith(KEY_ADVICE);
    store.subscribe((state, previous) => this.follow(state, previous));
    showWarningsWith((message) => say('warning', message));
    terminal.onResize(() => setState({ size: terminal.size }));
    // Two turns of the event loop, so that whatever was typed ahead has been read as such.
    setImmediate(() => setImmediate(() => this.listen()));
    setInterval(() => setState({ now: Date.now() / 1000 }), AGE_REFRESH_MS);
    const idleFile = process.env.LWT_IDLE_FILE;
    if (idleFile)
      terminal.onLend = reportActivity(idleFile, () => ({
        activity: this.activity(),
        keys: this.pump.eventsRead,
      }));
    process.on('exit', () => this.live?.stop());
  }

  readonly finish = (target?: Worktree): void => {
    this.pump.stop();
    this.end(target);
  };

  readonly press = (name: string): void => this.pump.pressNext(name);

  readonly show = ({ repository, worktrees, config }: Workspace): void => {
    this.live?.stop();
    resetRepository({
      repository,
      worktrees,
      visits: readVisits(repository.commonDir),
      metadata: readMetadata(repository.commonDir),
    });
    applyConfig(config);
    loadKnownPulls();
    const current = currentWorktree(worktrees);
    updateList('worktrees', {
      key: current?.id,
      index: 0,
      editing: config.settings.search_auto_select ? 'filter' : undefined,
    });
    for (const warning of config.warnings) warn(warning);
    const live = new LiveRepository(repository, this.configRequest);
    this.live = live;
    // After the first frame: starting processes would hold it up.
    setImmediate(() => {
      live.start();
      reportInterruption({ repository, worktrees, config });
      void rememberOpened(repository);
      void expireInBackground({ repository, worktrees, config });
    });
  };

  start(actionId: string): void {
    const action = builtInActions.find(({ id }) => id === actionId);
    const running = action && runAction(action, this);
    if (running) this.pump.foreground.track(running, []);
  }

  private listen(): void {
    this.isListening = true;
    this.terminal.onInput((event) => this.pump.push(event));
  }

  private activity(): Activity {
    if (this.terminal.loan) return 'away';
    if (!this.isListening || this.pump.isBusy || this.live?.isBusy) return 'busy';
    return fieldValue(getState()) === undefined ? 'idle' : 'typing';
  }

  private follow(state: AppState, previous: AppState): void {
    this.terminal.setBaseColors(baseColors(store.getState()));
    alertAboutAgents(this.terminal, state, previous);
    followParents(this, store.getState());
    // A task may have asked for trust, which gives the repository's commands their keys.
    const mayHaveNewTrust =
      state.tasks.length < previous.tasks.length && state.config?.repositoryFile !== undefined;
    if (!state.config || (state.config === previous.config && !mayHaveNewTrust)) return;
    const workspace = currentWorkspace();
    const { settings, origins } = workspace.config;
    setState({
      bindings: buildKeymap(
        customCommands(workspace),
        settings.keybindings,
        isRepositoryFileTrusted(workspace),
      ),
    });
    for (const warning of keybindingWarnings(settings.keybindings, origins.keybindings)) warn(warning);
  }
}
