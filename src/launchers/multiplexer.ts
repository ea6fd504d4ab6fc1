import type { TmuxSpec } from '../config/command-schema.ts';
import type { Argv } from '../system/process.ts';

export type MultiplexerName = 'tmux' | 'zellij';

export interface PanePlan {
  cwd: string;
  /** Undefined for the user's shell. */
  argv: Argv | undefined;
  split?: 'right' | 'below';
  size?: string;
}

/** A session with every variable filled in. */
export interface SessionPlan {
  name: string;
  cwd: string;
  variables: Record<string, string>;
  /** Stands for the worktree, so that the session is recognised after a rename. */
  tag: string;
  windows: {
    name: string;
    layout?: TmuxSpec['windows'][number]['layout'];
    panes: [PanePlan, ...PanePlan[]];
  }[];
}

export interface LiveSession {
  multiplexer: MultiplexerName;
  name: string;
  tag?: string;
}

export interface Multiplexer {
  readonly name: MultiplexerName;
  isInside(): boolean;
  /** The nearest name that it accepts and stores unchanged. One that must be cut short ends in `tag`. */
  validName(wanted: string, tag?: string): string;
  list(): Promise<LiveSession[]>;
  /** Starts it in the background. */
  create(plan: SessionPlan): Promise<void>;
  /** Puts a new session in the place of the live one of that name. `enter` is called when it is ready. */
  replace(plan: SessionPlan, enter: () => Promise<void>): Promise<void>;
  /** Ends a session, and resolves once its name is free of it. */
  end(name: string): Promise<void>;
  /** The session that lwt runs in. */
  ownSession(): Promise<string | undefined>;
  /** Takes the client that lwt runs in to the session. False when that is not possible. */
  switchTo(name: string): Promise<boolean>;
  /** What attaches a terminal that is outside the multiplexer. */
  attachArgv(name: string): Argv;
}
