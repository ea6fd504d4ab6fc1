import type { ConfigRequest } from '../../config/sources.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import type { LiveRepository } from '../../store/live/live-repository.ts';
import type { AppState, Binding } from '../../store/state.ts';
import type { InputEvent } from '../../terminal/input-events.ts';
import type { Terminal } from '../../terminal/terminal.ts';

/** What actions can ask of the running interface. */
export interface Tui {
  readonly terminal: Terminal;
  readonly live: LiveRepository | undefined;
  readonly configRequest: ConfigRequest;
  /** Changes to another repository. */
  show(workspace: Workspace): void;
  /** Acts as if that key were the next to be pressed. */
  press(key: string): void;
  /** Ends the interface, with the worktree that the shell should go to. */
  finish(target?: Worktree): void;
}

export interface ActionContext extends Tui {
  /** The state when the key was pressed: what the user saw, whatever has been refreshed since. */
  state: AppState;
  event: InputEvent | undefined;
}

export interface Action extends Binding {
  run(context: ActionContext): unknown;
}
