import type { ReactElement } from 'react';
import { useDialog } from '../../hooks/use-dialogs.ts';
import type { ViewerSpec } from '../../src/store/dialog-specs.ts';
import { viewerLayout } from '../../src/store/selectors/dialog-layout.ts';
import { BOLD, span } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { highlight, queryNote, visibleLines } from '../list-lines.ts';
import type { DialogProps } from './dialog-props.ts';

export function Viewer({ dialog }: DialogProps<ViewerSpec>): ReactElement {
  const { size, view, list, isOnTop } = useDialog(dialog);
  const { rect, rows } = viewerLayout(dialog, size, list.filter);
  return (
    <Frame
      rect={rect}
      title={[span(dialog.title, BOLD)]}
      topNote={queryNote(list)}
      isFocused={isOnTop}
      lines={visibleLines(view, false, (index) => highlight(rows[index]?.line ?? [], list))}
      scroll={{ headLines: 0, offset: view.offset, total: rows.length }}
    />
  );
}
