import { listView } from '../selectors/list-view.ts';
import { getState } from '../store.ts';

export const SELECTED = 0;
export const VISIBLE = 1;
const OUT_OF_SIGHT = 2;

/** Ranks worktree ids by how close they are to what the user is looking at. */
export function attentionRanking(): (id: string) => number {
  const { rows, index, offset, area } = listView(getState(), 'worktrees');
  const visible = new Set(rows.slice(offset, offset + area.height).map(({ key }) => key));
  return (id) => (id === rows[index]?.key ? SELECTED : visible.has(id) ? VISIBLE : OUT_OF_SIGHT);
}
