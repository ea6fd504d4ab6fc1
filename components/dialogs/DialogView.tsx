import type { ReactElement } from 'react';
import type { Dialog, DialogSpec } from '../../src/store/dialogs.ts';
import type { AppState } from '../../src/store/store.ts';
import { Choices } from './Choices.tsx';
import { CommitFiles } from './CommitFiles.tsx';
import { Composer } from './Composer.tsx';
import { DiffViewer } from './DiffViewer.tsx';
import { Menu } from './Menu.tsx';
import { RadarView } from './RadarView.tsx';
import { TaskOutput } from './TaskOutput.tsx';
import { Viewer } from './Viewer.tsx';

export interface DialogProps<Spec extends DialogSpec = DialogSpec> {
  state: AppState;
  dialog: Dialog<Spec>;
}

export function DialogView({ state, dialog }: DialogProps): ReactElement {
  switch (dialog.kind) {
    case 'viewer':
      return <Viewer state={state} dialog={dialog} />;
    case 'task':
      return <TaskOutput state={state} dialog={dialog} />;
    case 'picker':
    case 'prompt':
    case 'checklist':
      return <Choices state={state} dialog={dialog} />;
    case 'diff':
      return <DiffViewer state={state} dialog={dialog} />;
    case 'commit':
      return <CommitFiles state={state} dialog={dialog} />;
    case 'composer':
      return <Composer state={state} dialog={dialog} />;
    case 'radar':
      return <RadarView state={state} dialog={dialog} />;
    case 'menu':
      return <Menu state={state} dialog={dialog} />;
  }
}
