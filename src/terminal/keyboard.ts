import type { ReadStream } from 'node:tty';
import { InputDecoder } from './input-decoder.ts';
import type { InputEvent } from './input-events.ts';

/** How long an unfinished key or sequence waits for its rest. */
const PATIENCE_MS = { key: 25, sequence: 1000 };

/** Reads the terminal in raw mode, and keeps events until someone listens. */
export class Keyboard {
  private readonly stream: ReadStream;
  private readonly decoder = new InputDecoder();
  private readonly backlog: InputEvent[] = [];
  private readonly observe: (event: InputEvent) => void;
  private listener: ((event: InputEvent) => void) | undefined;
  private flushTimer: NodeJS.Timeout | undefined;

  /** `observe` sees each event as it arrives, listener or not. */
  constructor(stream: ReadStream, observe: (event: InputEvent) => void) {
    this.stream = stream;
    this.observe = observe;
    stream.setEncoding('utf8');
    stream.on('data', (chunk: string) => this.receive(chunk));
  }

  start(): void {
    this.stream.setRawMode(true);
    this.stream.resume();
  }

  stop(): void {
    clearTimeout(this.flushTimer);
    this.decoder.flush();
    this.stream.pause();
    this.stream.setRawMode(false);
  }

  listen(listener: (event: InputEvent) => void): void {
    this.listener = listener;
    for (const event of this.backlog.splice(0)) listener(event);
  }

  private receive(chunk: string): void {
    clearTimeout(this.flushTimer);
    // An Enter typed before raw mode began has already been turned into a line feed.
    this.deliver(this.decoder.push(this.listener ? chunk : chunk.replaceAll('\n', '\r')));
    const { awaiting } = this.decoder;
    if (awaiting === 'nothing') return;
    this.flushTimer = setTimeout(() => this.deliver(this.decoder.flush()), PATIENCE_MS[awaiting]);
  }

  private deliver(events: InputEvent[]): void {
    for (const event of events) {
      this.observe(event);
      if (this.listener) this.listener(event);
      else this.backlog.push(event);
    }
  }
}
