import { listStashes, stashesOf } from '../../git/stashes.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Survey } from './survey.ts';

/** Conflicts are those of the radar's last scan, as far as they still hold. */
export async function withKnownMarks(workspace: Workspace, { base, reports }: Survey): Promise<Survey> {
  const [{ knownRivals }, { listSessions }] = await Promise.all([
    import('../radar/known-rivals.ts'),
    import('../commands/sessions.ts'),
  ]);
  const [rivals, sessions, stashes] = await Promise.all([
    knownRivals(workspace, reports, base),
    listSessions(workspace),
    listStashes(workspace.repository),
  ]);
  const marked = reports.map((report) => ({
    ...report,
    stashes: stashesOf(stashes, report.worktree),
    rivals: rivals.get(report.worktree.id),
    sessions: sessions.filter(({ worktreeId }) => worktreeId === report.worktree.id),
  }));
  return { base, reports: marked };
}
