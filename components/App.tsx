import { Box } from 'ink';
import type { ReactElement } from 'react';
import { useLayout } from '../hooks/use-layout.ts';
import { span, truncate } from '../src/terminal/line.ts';
import { Banner } from './Banner.tsx';
import { DialogView } from './dialogs/DialogView.tsx';
import { Footer } from './Footer.tsx';
import { Header } from './Header.tsx';
import { Lines } from './Lines.tsx';
import { LogPane } from './panes/LogPane.tsx';
import { PreviewPane } from './panes/PreviewPane.tsx';
import { StatusPane } from './panes/StatusPane.tsx';
import { WorktreesPane } from './panes/WorktreesPane.tsx';

export function App(): ReactElement {
  const { size, isTooSmall, rects, dialogs } = useLayout();
  const { columns, rows } = size;
  return (
    <Box width={columns} height={rows} overflow="hidden">
      {isTooSmall ? (
        <Lines left={0} top={0} lines={[truncate([span('Window too small')], columns)]} />
      ) : (
        <Header />
      )}
      {rects.worktrees && <WorktreesPane rect={rects.worktrees} />}
      {rects.preview && <PreviewPane rect={rects.preview} />}
      {rects.status && <StatusPane rect={rects.status} />}
      {rects.log && <LogPane rect={rects.log} />}
      {!isTooSmall && <Banner />}
      {!isTooSmall && dialogs.map((dialog) => <DialogView key={dialog.id} dialog={dialog} />)}
      {!isTooSmall && <Footer />}
    </Box>
  );
}
