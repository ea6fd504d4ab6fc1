import { HistoryFacts } from '../repository/history-facts.ts';
import type { Workspace } from '../repository/workspace.ts';
import { compareWithDefault, readStatusFacts } from '../worktrees/survey.ts';
import { Radar } from './radar.ts';
import type { Scan } from './scan.ts';

/** One scan, for a command or tool that has not read the statuses yet. */
export async function scanWorkspace(
  workspace: Workspace,
  onProgress?: (step: string) => void,
): Promise<Scan> {
  const { repository, worktrees, config } = workspace;
  const history = new HistoryFacts(() => workspace);
  onProgress?.(`Reading ${worktrees.length} worktrees`);
  const [facts, { base, integrations }] = await Promise.all([
    readStatusFacts(worktrees),
    compareWithDefault(workspace, history),
  ]);
  const radar = new Radar(repository.commonDir, history);
  const reports = worktrees.map((worktree, at) => ({
    worktree,
    ...facts.get(worktree),
    integration: integrations[at],
  }));
  const scan = await radar.scan(reports, base, {
    ignored: config.settings.conflict_radar_ignore,
    onProgress,
  });
  radar.save();
  history.save();
  return scan;
}
