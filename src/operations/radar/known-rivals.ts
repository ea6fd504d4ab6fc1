import type { DefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { WorktreeReport } from '../worktrees/survey.ts';
import { collisionsAmong, findingsStamp, KeptFindings } from './findings.ts';
import { rivalsIn } from './scan.ts';
import { scannedDefaultBranch, scannedWorktree } from './scanned-worktree.ts';

/** The conflicts of the last scan that still hold, by worktree id. Nothing is merged. */
export async function knownRivals(
  workspace: Workspace,
  reports: readonly WorktreeReport[],
  base: DefaultBranch | null,
): Promise<Map<string, string[]>> {
  const { commonDir } = workspace.repository;
  const ignored = workspace.config.settings.conflict_radar_ignore;
  const findings = base && new KeptFindings(commonDir).read(findingsStamp(workspace, base, ignored));
  if (!base || !findings?.sides.length) return new Map();
  const scanned = await Promise.all(reports.map((report) => scannedWorktree({ commonDir }, report, [])));
  return rivalsIn(
    collisionsAmong(findings, scannedDefaultBranch(reports, base, base.commit), scanned.flat()),
  );
}
