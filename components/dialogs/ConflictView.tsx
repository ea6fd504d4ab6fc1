import type { ReactElement } from 'react';
import { useConflict } from '../../hooks/use-dialogs.ts';
import { count } from '../../src/format/words.ts';
import type { ConflictSpec } from '../../src/store/dialog-specs.ts';
import { bodyRect } from '../../src/store/selectors/geometry.ts';
import { BOLD, MUTED, span } from '../../src/terminal/line.ts';
import { Frame } from '../Frame.tsx';
import { highlight, queryNote, visibleLines } from '../list-lines.ts';
import type { DialogProps } from './dialog-props.ts';
export function ConflictView({ dialog }: DialogProps<ConflictSpec>): ReactElement {
  const { size, rows, paths, view, list, isOnTop } = useConflict(dialog);
  const { path, regions } = dialog.conflict;
  const query = queryNote(list);
  const place =
    paths.length > 1 && paths.includes(path)
      ? [span(`file ${paths.indexOf(path) + 1} of ${paths.length}`, MUTED)]
      : [];
  return (
    <Frame
      rect={bodyRect(size)}
      title={[
        span(path, BOLD),
        span(regions.length > 0 ? `  ${count(regions.length, 'conflict')}` : '', { color: 'error' }),
      ]}
      topNote={query.length > 0 ? query : place}
      isFocused={isOnTop}
      lines={visibleLines(view, isOnTop, (index) => highlight(rows[index]?.line ?? [], list))}
      scroll={{ headLines: 0, offset: view.offset, total: rows.length }}
    />
  );
}
