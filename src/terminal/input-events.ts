export type InputEvent = KeyEvent | PasteEvent | MouseEvent | TerminalReply;

export interface KeyEvent {
  type: 'key';
  /** As written in the config: `a`, `A`, `enter`, `ctrl+e`, `alt+left`, `f5`. */
  name: string;
  /** What it types, for keys that type something. */
  text?: string;
}

export interface PasteEvent {
  type: 'paste';
  text: string;
}

export interface MouseEvent {
  type: 'mouse';
  button: 'left' | 'drag' | 'wheel-up' | 'wheel-down';
  /** Counted from 0. */
  column: number;
  row: number;
}

export type TerminalReply = { type: 'background'; isLight: boolean } | { type: 'attributes' };
