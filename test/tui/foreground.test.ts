import { afterEach, expect, test, vi } from 'vitest';
import { getState } from '../../src/store/store.ts';
import { Foreground } from '../../src/tui/foreground.ts';

afterEach(() => vi.useRealTimers());

test('a question is not expected while it could come from an action that the user has stopped waiting for', async () => {
  vi.useFakeTimers();
  const foreground = new Foreground();
  let finishSlow: (value?: unknown) => void;
  foreground.noteKey();
  foreground.track(new Promise((resolve) => (finishSlow = resolve)), []);
  expect(foreground.isAboutToAsk(getState())).toBe(true);
  void foreground.whenReadyForKeys();
  await vi.advanceTimersByTimeAsync(1600);

  foreground.noteKey();
  foreground.track(new Promise(() => undefined), []);
  expect(foreground.isAboutToAsk(getState())).toBe(false);
  finishSlow();
  await vi.advanceTimersByTimeAsync(1);
  expect(foreground.isAboutToAsk(getState())).toBe(true);
});
