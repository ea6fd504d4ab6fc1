import type { DefaultBranch } from '../default-branch.ts';
import type { WorktreeReport } from '../survey.ts';
import { contenderFor, trunkContender } from './contender.ts';
import { collisionsAmong, findingsStamp, KeptFindings } from './findings.ts';
import { rivalsIn } from './scan.ts';

/** The conflicts of the last scan that still hold, by worktree id. Nothing is merged. */
export async function knownRivals(
  { commonDir }: { commonDir: string },
  reports: readonly WorktreeReport[],
  base: DefaultBranch | null,
  ignored: readonly string[],
): Promise<Map<string, string[]>> {
  const findings = base && new KeptFindings(commonDir).read(findingsStamp(base, ignored));
  if (!base || !findings?.sides.length) return new Map();
  const contenders = await Promise.all(reports.map((report) => contenderFor({ commonDir }, report, [])));
  return rivalsIn(collisionsAmong(findings, trunkContender(reports, base, base.commit), contenders.flat()));
}
