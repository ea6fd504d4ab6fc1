import type { TerminalAccess } from '../system/process.ts';

export interface Question<Answer> {
  title: string;
  lines?: readonly string[];
  /** No single key picks a choice that has a `word`: that has to be typed. */
  choices: readonly { label: string; key: string; value: Answer; word?: string }[];
}

/** How an operation talks to whoever asked for it: the interface, the command line or an agent. */
export interface Ui {
  /** Aborted when the user cancels. */
  readonly signal: AbortSignal;
  /** Undefined where there is no terminal. Then nothing may be asked, either. */
  readonly terminal: TerminalAccess | undefined;
  /** The step that is starting. */
  progress(step: string): void;
  /** How far a download or upload has come. Each call replaces the last. */
  transfer(state: string): void;
  /** What a command is printing. */
  output(text: string): void;
  /** Something that the user should know, though the operation goes on. */
  notice(text: string): void;
  /** Rejects as cancelled when the user backs out. */
  ask<Answer>(question: Question<Answer>): Promise<Answer>;
}
