import type { EventEmitter } from 'node:events';

// Through `process`, as src/bin.ts and the bundle share no module.
const FIRST_FRAME = 'lwt:first-frame';

export function announceFirstFrame(): void {
  (process as EventEmitter).emit(FIRST_FRAME);
}

export function onFirstFrame(listener: () => void): void {
  (process as EventEmitter).once(FIRST_FRAME, listener);
}
