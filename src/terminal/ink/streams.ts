import { EventEmitter } from 'node:events';
import type { Size } from '../terminal.ts';

interface FrameTarget {
  readonly size: Size;
  draw(frame: string): void;
}

/** Ink's stdout. In debug mode Ink writes each frame whole and at once, and nothing else. */
export class FrameSink extends EventEmitter {
  private readonly target: FrameTarget;

  constructor(target: FrameTarget) {
    super();
    this.target = target;
  }

  get columns(): number {
    return this.target.size.columns;
  }

  get rows(): number {
    return this.target.size.rows;
  }

  write(frame: string, done?: () => void): boolean {
    if (frame !== '') this.target.draw(frame);
    done?.();
    return true;
  }
}

/** Ink's stdin. It carries only the keys meant for a text field or a menu, one at a time. */
export class WidgetInput extends EventEmitter {
  readonly isTTY = true;
  private pending: string | null = null;

  send(sequence: string): void {
    this.pending = sequence;
    this.emit('readable');
  }

  read(): string | null {
    const { pending } = this;
    this.pending = null;
    return pending;
  }

  // The real terminal's modes belong to `Terminal`.
  setRawMode(): void {}
  setEncoding(): void {}
}
