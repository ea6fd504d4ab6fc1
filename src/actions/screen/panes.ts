import { focusPane } from '../../store/navigation.ts';
import type { PaneDivider } from '../../store/selectors/pane-layout.ts';
import { sharesInForce } from '../../store/selectors/pane-layout.ts';
import { PANES } from '../../store/state.ts';
import { setState } from '../../store/store.ts';
import { nextInCycle, setShare } from '../../store/view.ts';
import type { Action } from '../machinery/action.ts';

const RESIZE_STEP = 0.05;

export const paneActions: Action[] = [
  ...PANES.map(
    (pane, index): Action => ({
      id: `nav-focus-${pane}`,
      title: `Focus the ${pane} pane; again to zoom`,
      scope: 'global',
      keys: [String(index + 1)],
      run: ({ state }) => (state.focus === pane ? setState({ isZoomed: !state.isZoomed }) : focusPane(pane)),
    }),
  ),
  {
    id: 'nav-next-pane',
    title: 'Next pane',
    scope: 'global',
    keys: ['tab', ']'],
    hint: 'pane',
    run: ({ state }) => focusPane(nextInCycle(PANES, state.focus)),
  },
  {
    id: 'nav-previous-pane',
    title: 'Previous pane',
    scope: 'global',
    keys: ['shift+tab', '['],
    run: ({ state }) => focusPane(nextInCycle(PANES, state.focus, -1)),
  },
  {
    id: 'nav-zoom-toggle',
    title: 'Zoom the pane',
    scope: 'global',
    keys: ['='],
    hint: 'zoom',
    run: ({ state }) => setState({ isZoomed: !state.isZoomed }),
  },
  {
    id: 'nav-toggle-layout',
    title: 'Put the worktrees on the left or on top',
    scope: 'global',
    keys: ['L'],
    run: ({ state }) => setState({ layout: state.layout === 'top' ? 'default' : 'top' }),
  },
  resize('nav-grow-worktrees', 'Give the worktrees more room', ')', 'worktrees', 1),
  resize('nav-shrink-worktrees', 'Give the worktrees less room', '(', 'worktrees', -1),
  resize('nav-grow-status', 'Give the status pane more room than the log', '}', 'status', 1),
  resize('nav-shrink-status', 'Give the log more room than the status pane', '{', 'status', -1),
];

function resize(id: string, title: string, key: string, divider: PaneDivider, direction: 1 | -1): Action {
  return {
    id,
    title,
    scope: 'global',
    keys: [key],
    run: ({ state }) => setShare(divider, sharesInForce(state)[divider] + direction * RESIZE_STEP),
  };
}
