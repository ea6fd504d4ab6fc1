import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { noteInput, pollBetweenKeys } from '../../../src/store/live/attention.ts';
import { WorkQueue } from '../../../src/store/live/work-queue.ts';
import { setState, store } from '../../../src/store/store.ts';

let clockStart = 0;

beforeEach(() => {
  vi.useFakeTimers();
  // Past any key that an earlier test has noted.
  clockStart += 100_000;
  vi.advanceTimersByTime(clockStart);
  const worktrees = ['a', 'b', 'c', 'd'].map((id) => ({ id, label: id, path: `/${id}`, branch: id }));
  setState(
    {
      ...store.getInitialState(),
      worktrees,
      lists: { worktrees: { key: 'c', index: 0, offset: 0, filter: '' } },
    },
    true,
  );
});
afterEach(() => vi.useRealTimers());

/** A queue whose jobs last until the test ends them. */
function queueOf(limit: number, options = {}) {
  const [started, ends] = [[], new Map()];
  const onIdle = vi.fn();
  const work = (keys: string[]) => {
    started.push(keys.join('+'));
    return new Promise((resolve, reject) => ends.set(keys[0], { resolve, reject }));
  };
  const pass = (ms = 10) => vi.advanceTimersByTimeAsync(ms);
  const end = (key: string, how = 'resolve') => [ends.get(key)[how](), pass()][1];
  return { queue: new WorkQueue({ limit, work, onIdle, ...options }), started, onIdle, pass, end };
}

test('the selected worktree goes first, and no more than the limit run at once', async () => {
  const { queue, started, pass, end } = queueOf(2);
  queue.add(['a', 'b', 'c', 'd']);
  await pass();
  expect(started).toEqual(['c', 'a']);
  await end('a');
  expect(started).toEqual(['c', 'a', 'b']);
});

test('a key that is asked for while it runs is run once more, afterwards', async () => {
  const { queue, started, onIdle, pass, end } = queueOf(4);
  queue.add(['a']);
  await pass();
  queue.add(['a']);
  queue.add(['a']);
  await pass();
  expect(started).toEqual(['a']);
  await end('a');
  expect(onIdle).not.toHaveBeenCalled();
  await end('a');
  expect([started, queue.isBusy, onIdle.mock.calls.length]).toEqual([['a', 'a'], false, 1]);
});

test('a job that fails, or is stuck, makes way for the next', async () => {
  const { queue, started, pass, end } = queueOf(1);
  queue.add(['a', 'b', 'd']);
  await pass();
  await end('a', 'reject');
  expect(started).toEqual(['a', 'b']);
  await pass(2100);
  expect([started, queue.has('b')]).toEqual([['a', 'b', 'd'], true]);
});

test('while keys arrive, only urgent work starts; the selected worktree follows first', async () => {
  const { queue, started, pass } = queueOf(4);
  noteInput();
  queue.add(['a', 'c']);
  queue.add(['d'], true);
  await pass();
  expect(started).toEqual(['d']);
  await pass(90);
  expect(started).toEqual(['d', 'c']);
  await pass(100);
  expect(started).toEqual(['d', 'c', 'a']);
});

test('a poll waits for a pause in typing, though not for ever, and ends when it is stopped', async () => {
  const [work, stopper] = [vi.fn(), new AbortController()];
  const typeFor = async (ms: number) => {
    for (let typed = 0; typed < ms; typed += 50) {
      noteInput();
      await vi.advanceTimersByTimeAsync(50);
    }
  };
  pollBetweenKeys(work, 1000, stopper.signal);
  await typeFor(1500);
  expect(work).toHaveBeenCalledTimes(0);
  await vi.advanceTimersByTimeAsync(200);
  expect(work).toHaveBeenCalledTimes(1);
  await typeFor(1400);
  expect(work).toHaveBeenCalledTimes(2);
  stopper.abort();
  await vi.advanceTimersByTimeAsync(5000);
  expect(work).toHaveBeenCalledTimes(2);
});

test('several keys can make one job, and clearing drops those that wait', async () => {
  const { queue, started, pass, end } = queueOf(1, { take: (waiting) => waiting.slice(0, 2) });
  queue.add(['a', 'b', 'd']);
  await pass();
  queue.clear();
  await end('a');
  expect(started).toEqual(['a+b']);
});
