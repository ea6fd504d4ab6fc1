import type { Dialog } from '../src/store/dialog-specs.ts';
import { SMALLEST_SIZE } from '../src/store/selectors/geometry.ts';
import type { PaneRects } from '../src/store/selectors/pane-layout.ts';
import { paneRects } from '../src/store/selectors/pane-layout.ts';
import type { Size } from '../src/terminal/terminal.ts';
import { useSelected } from './use-selected.ts';

interface Layout {
  size: Size;
  isTooSmall: boolean;
  rects: PaneRects;
  dialogs: readonly Dialog[];
}

export function useLayout(): Layout {
  return useSelected((state) => {
    const { size, repository, dialogs } = state;
    const isTooSmall = size.columns < SMALLEST_SIZE.columns || size.rows < SMALLEST_SIZE.rows;
    return { size, isTooSmall, rects: repository && !isTooSmall ? paneRects(state) : {}, dialogs };
  });
}
