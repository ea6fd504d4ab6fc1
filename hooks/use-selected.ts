import { useRef } from 'react';
import { useStore } from 'zustand';
import { activePainter } from '../src/store/selectors/appearance.ts';
import type { AppState } from '../src/store/state.ts';
import { store } from '../src/store/store.ts';
import type { Painter } from '../src/terminal/painter.ts';

/** Enough to compare lines down to their spans' styles. Anything deeper has to be the same object. */
const COMPARED_LEVELS = 5;

/** One key can change the store several times. The views select once, after the last. */
const batchedStore = {
  ...store,
  subscribe(listener: (state: AppState, previous: AppState) => void): () => void {
    let isQueued = false;
    return store.subscribe((_state, previous) => {
      if (isQueued) return;
      isQueued = true;
      queueMicrotask(() => {
        isQueued = false;
        listener(store.getState(), previous);
      });
    });
  },
};

/** Draws the view again only when `select` gives something different, though it may build new objects each time. */
export function useSelected<Selected>(select: (state: AppState) => Selected): Selected {
  const last = useRef<{ state: AppState; select: typeof select; value: Selected }>(undefined);
  return useStore(batchedStore, (state) => {
    const before = last.current;
    if (before?.state === state && before.select === select) return before.value;
    const next = select(state);
    const value = before && isAlike(before.value, next, COMPARED_LEVELS) ? before.value : next;
    last.current = { state, select, value };
    return value;
  });
}

export function usePainter(): Painter {
  return useSelected(activePainter);
}

function isAlike(a: unknown, b: unknown, levels: number): boolean {
  if (Object.is(a, b)) return true;
  if (levels === 0) return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => isAlike(item, b[index], levels - 1));
  if (!isPlain(a) || !isPlain(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isAlike(a[key], b[key], levels - 1));
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
