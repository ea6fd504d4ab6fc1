import { isLightColor } from './color-codes.ts';
import type { InputEvent, MouseEvent } from './input-events.ts';
import { characterKey, sequenceKey } from './key-names.ts';

const ESC = '\x1b';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
const MOUSE_BUTTONS: Record<number, MouseEvent['button']> = {
  0: 'left',
  32: 'drag',
  64: 'wheel-up',
  65: 'wheel-down',
};

const CONTROL_SEQUENCE = /\x1b\[([0-?]*)[ -/]*([@-~])/y;
const SHIFTED_KEY = /\x1bO([A-Z])/y;
const COMMAND_REPLY = /\x1b\](\d+;[^\x07\x1b]*)(?:\x07|\x1b\\)/y;
const UNFINISHED = /\x1b(?:\[[0-?]*[ -/]*|O|\](?:\d+(?:;[^\x07\x1b]*\x1b?)?)?)?$/y;

/** Turns terminal input into events, however it is split across reads. */
export class InputDecoder {
  private buffer = '';

  /** What the undecoded rest is waiting for. A lone ESC may be a key or the start of a sequence. */
  get awaiting(): 'nothing' | 'key' | 'sequence' {
    if (this.buffer === '') return 'nothing';
    return this.buffer.length <= 2 ? 'key' : 'sequence';
  }

  push(chunk: string): InputEvent[] {
    this.buffer += chunk;
    const events: InputEvent[] = [];
    let position = 0;
    while (position < this.buffer.length) {
      const length = this.decodeAt(position, events);
      if (length === 0) break;
      position += length;
    }
    this.buffer = this.buffer.slice(position);
    return events;
  }

  /** Decides about the undecoded rest, once no more of it is coming. */
  flush(): InputEvent[] {
    const rest = this.buffer;
    this.buffer = '';
    if (rest.startsWith(PASTE_START)) return [{ type: 'paste', text: rest.slice(PASTE_START.length) }];
    if (rest === ESC) return [characterKey(ESC)];
    return rest.length === 2 ? [{ type: 'key', name: `alt+${rest[1]}` }] : [];
  }

  /** Returns how much was consumed: 0 when more input is needed. */
  private decodeAt(position: number, events: InputEvent[]): number {
    const { buffer } = this;
    if (buffer[position] !== ESC) {
      const character = characterAt(buffer, position);
      events.push(characterKey(character));
      return character.length;
    }
    if (buffer.startsWith(PASTE_START, position)) {
      const end = buffer.indexOf(PASTE_END, position);
      if (end === -1) return 0;
      events.push({ type: 'paste', text: buffer.slice(position + PASTE_START.length, end) });
      return end + PASTE_END.length - position;
    }
    const sequence = this.matchSequence(position);
    if (sequence) {
      if (sequence.event) events.push(sequence.event);
      return sequence.length;
    }
    if (matchAt(UNFINISHED, buffer, position)) return 0;
    const next = characterAt(buffer, position + 1);
    events.push(next === ESC ? characterKey(ESC) : { type: 'key', name: `alt+${characterKey(next).name}` });
    return next === ESC ? 1 : 1 + next.length;
  }

  private matchSequence(position: number): { length: number; event: InputEvent | undefined } | undefined {
    const control = matchAt(CONTROL_SEQUENCE, this.buffer, position);
    if (control)
      return { length: control[0].length, event: controlEvent(control[1] ?? '', control[2] ?? '') };
    const shifted = matchAt(SHIFTED_KEY, this.buffer, position);
    if (shifted)
      return {
        length: 3,
        event: shifted[1] === 'M' ? characterKey('\r') : sequenceKey('', shifted[1] ?? ''),
      };
    const reply = matchAt(COMMAND_REPLY, this.buffer, position);
    return reply ? { length: reply[0].length, event: backgroundReply(reply[1] ?? '') } : undefined;
  }
}

function controlEvent(parameters: string, final: string): InputEvent | undefined {
  if (parameters.startsWith('?')) return final === 'c' ? { type: 'attributes' } : undefined;
  if (!parameters.startsWith('<')) return sequenceKey(parameters, final);
  const [code = -1, column = 1, row = 1] = parameters.slice(1).split(';').map(Number);
  const button = final === 'M' ? MOUSE_BUTTONS[code] : undefined;
  return button && { type: 'mouse', button, column: column - 1, row: row - 1 };
}

function backgroundReply(reply: string): InputEvent | undefined {
  const channels = /^11;rgba?:([0-9a-f]+)\/([0-9a-f]+)\/([0-9a-f]+)/i.exec(reply)?.slice(1);
  if (!channels) return undefined;
  const [red = 0, green = 0, blue = 0] = channels.map(
    (hex) => (Number.parseInt(hex, 16) / (16 ** hex.length - 1)) * 255,
  );
  return { type: 'background', isLight: isLightColor([red, green, blue]) };
}

function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

function characterAt(text: string, position: number): string {
  return String.fromCodePoint(text.codePointAt(position) ?? 0);
}
