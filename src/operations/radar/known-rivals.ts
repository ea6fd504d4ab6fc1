import type { DefaultBranch } from '../default-branch.ts';
import type { WorktreeReport } from '../survey.ts';
import type { Workspace } from '../workspace.ts';
import { contenderFor, trunkContender } from './contender.ts';
import { collisionsAmong, findingsStamp, KeptFindings } from './findings.ts';
import { rivalsIn } from './scan.ts';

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
  const contenders = await Promise.all(reports.map((report) => contenderFor({ commonDir }, report, [])));
  return rivalsIn(collisionsAmong(findings, trunkContender(reports, base, base.commit), contenders.flat()));
}
