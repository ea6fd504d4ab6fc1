import { useStore } from 'zustand';
import { activePainter } from '../src/store/selectors/appearance.ts';
import { type AppState, store } from '../src/store/store.ts';
import type { Painter } from '../src/terminal/painter.ts';

export function useAppState(): AppState {
  return useStore(store);
}

export function usePainter(): Painter {
  return useStore(store, activePainter);
}
