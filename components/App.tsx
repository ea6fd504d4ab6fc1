import { Box } from 'ink';
import type { ReactElement } from 'react';
import { useAppState } from '../hooks/use-app-state.ts';
import { paneRects, SMALLEST_SIZE } from '../src/store/selectors/geometry.ts';
import { span, truncate } from '../src/terminal/line.ts';
import { DialogView } from './dialogs/DialogView.tsx';
import { Footer } from './Footer.tsx';
import { Header } from './Header.tsx';
import { Lines } from './Lines.tsx';
import { LogPane } from './panes/LogPane.tsx';
import { PreviewPane } from './panes/PreviewPane.tsx';
import { StatusPane } from './panes/StatusPane.tsx';
import { WorktreesPane } from './panes/WorktreesPane.tsx';

export function App(): ReactElement {
  const state = useAppState();
  const { columns, rows } = state.size;
  const isTooSmall = columns < SMALLEST_SIZE.columns || rows < SMALLEST_SIZE.rows;
  const rects = state.repository && !isTooSmall ? paneRects(state) : {};
  return (
    <Box width={columns} height={rows} overflow="hidden">
      {isTooSmall ? (
        <Lines left={0} top={0} lines={[truncate([span('Window too small')], columns)]} />
      ) : (
        <Header state={state} />
      )}
      {rects.worktrees && <WorktreesPane state={state} rect={rects.worktrees} />}
      {rects.preview && <PreviewPane state={state} rect={rects.preview} />}
      {rects.status && <StatusPane state={state} rect={rects.status} />}
      {rects.log && <LogPane state={state} rect={rects.log} />}
      {!isTooSmall &&
        state.dialogs.map((dialog) => <DialogView key={dialog.id} state={state} dialog={dialog} />)}
      {!isTooSmall && <Footer state={state} />}
    </Box>
  );
}
