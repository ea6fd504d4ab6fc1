import type { ReactElement } from 'react';
import { memo } from 'react';
import { BoardView } from './BoardView.tsx';
import { Choices } from './Choices.tsx';
import { CommitFiles } from './CommitFiles.tsx';
import { Composer } from './Composer.tsx';
import { ConflictView } from './ConflictView.tsx';
import { DashboardView } from './DashboardView.tsx';
import { DiffViewer } from './DiffViewer.tsx';
import type { DialogProps } from './dialog-props.ts';
import { Menu } from './Menu.tsx';
import { RadarView } from './RadarView.tsx';
import { TaskOutput } from './TaskOutput.tsx';
import { Viewer } from './Viewer.tsx';

export const DialogView = memo(function DialogView({ dialog }: DialogProps): ReactElement {
  switch (dialog.kind) {
    case 'viewer':
      return <Viewer dialog={dialog} />;
    case 'task':
      return <TaskOutput dialog={dialog} />;
    case 'picker':
    case 'prompt':
    case 'checklist':
      return <Choices dialog={dialog} />;
    case 'diff':
      return <DiffViewer dialog={dialog} />;
    case 'conflict':
      return <ConflictView dialog={dialog} />;
    case 'commit':
      return <CommitFiles dialog={dialog} />;
    case 'composer':
      return <Composer dialog={dialog} />;
    case 'radar':
      return <RadarView dialog={dialog} />;
    case 'dashboard':
      return <DashboardView dialog={dialog} />;
    case 'board':
      return <BoardView dialog={dialog} />;
    case 'menu':
      return <Menu dialog={dialog} />;
  }
});
