import { eachThatWorks } from '../../base/each-that-works.ts';
import { DEEPEN, isShallow } from '../../git/predict.ts';
import { gitText } from '../../git/run.ts';
import type { DefaultBranch } from '../repository/default-branch.ts';
import { type HistoryFacts, isMerged } from '../repository/history-facts.ts';
import type { WorktreeReport } from '../worktrees/survey.ts';
import { collisionsAmong, findingsStamp, KeptFindings } from './findings.ts';
import { landedCommits, landOn } from './landing.ts';
import type { Collision, Scan } from './scan.ts';
import { scannedDefaultBranch, scannedWorktree } from './scanned-worktree.ts';
import { type ScanOptions, updateFindings } from './update-findings.ts';

const LARGEST_SHOWN_FILE = 2_000_000;

/**
 * Tells whether, if two worktrees both land on the default branch, the second will conflict because of the first.
 * Every verdict is a real merge in memory. Only what has changed since the last scan is merged again.
 */
export class Radar {
  private readonly place: { commonDir: string };
  private readonly history: HistoryFacts;
  private readonly kept: KeptFindings;

  constructor(commonDir: string, history: HistoryFacts) {
    this.place = { commonDir };
    this.history = history;
    this.kept = new KeptFindings(commonDir);
  }

  async scan(
    reports: readonly WorktreeReport[],
    base: DefaultBranch | null,
    options: ScanOptions,
  ): Promise<Scan> {
    const gaps: string[] = [];
    if (!base && reports.filter(({ worktree }) => worktree.head).length > 1)
      gaps.push('Nothing was checked, as there is no default branch to land on');
    if (!base) return { trunk: undefined, scanned: [], collisions: [], gaps, sides: [] };
    const head = await this.trunkCommit(base, gaps);
    const trunk = scannedDefaultBranch(reports, base, head);
    const open = reports.filter(
      ({ integration, status }) => !(integration && isMerged(integration) && status?.files.length === 0),
    );
    const all = (await Promise.all(open.map((report) => scannedWorktree(this.place, report, gaps)))).flat();
    const found = await eachThatWorks(all, async (some) => {
      const standings = await this.history.standings(
        head,
        some.map((each) => each.head),
      );
      return some.map((each) => standings.get(each.head));
    });
    const standings = new Map(all.map((each, at) => [each.head, found[at]]));
    const sides = all.filter(({ name, head, files }) => {
      const standing = standings.get(head);
      if (standing?.fork === null && isShallow(this.place))
        gaps.push(`${name} and ${base.name} have no commit in common in this shallow clone. ${DEEPEN}`);
      return standing?.fork !== null && (standing?.ahead !== 0 || files.length > 0);
    });
    for (const side of sides) {
      const { roots, edge } = standings.get(side.head) ?? {};
      Object.assign(side, { roots: side.isSquashed ? [] : roots, edge });
    }
    const last = this.kept.read(findingsStamp(this.history.current(), base, options.ignored));
    const known = new Set(last.sides.map(([key]) => key));
    const round = { ...options, trunk: head, gaps };
    const { findings, cacheable } = sides.every(({ key }) => known.has(key))
      ? { findings: last, cacheable: last }
      : await this.history.landings.use((merger) => updateFindings(merger, last, sides, round), last.stamp);
    if (cacheable !== last) this.kept.keep(cacheable);
    const scanned = [trunk, ...sides.filter(({ id }) => id !== trunk.id)];
    return { trunk, scanned, collisions: collisionsAmong(findings, trunk, sides), gaps, sides };
  }

  /** A file as the merge would leave it, with the sides' names in its markers. Undefined if it would not be there. */
  mergedFile(
    { trunk, sides: all }: Scan,
    { sides: [one, other] }: Collision,
    path: string,
  ): Promise<string | undefined> {
    return this.history.landings.use(async (merger) => {
      const head = trunk?.head ?? '';
      const first = one === trunk ? all.find(({ id }) => id === one.id) : one;
      const landed = await landOn(merger, head, first ? [first, other] : [other], (_, error) => {
        throw error;
      });
      const own = landed.get(other);
      const isWithTrunk = !first || (one === trunk && own?.conflicts.includes(path));
      const [merge] = isWithTrunk
        ? [own]
        : await merger.merge(await landedCommits(merger, head, [[first, other]], landed));
      if (merge instanceof Error) throw merge;
      const options = { ...merger.options, maxBytes: LARGEST_SHOWN_FILE };
      const content = await gitText(
        this.place,
        ['cat-file', 'blob', `${merge?.tree}:${path}`],
        options,
      ).catch(() => undefined);
      const named = (label: string): string => (label.startsWith('<') ? one : other).name;
      return content?.replace(/^([<>]{7,} )[0-9a-f]{40,}/gm, (_, marker: string) => marker + named(marker));
    });
  }

  save(): void {
    this.kept.save();
  }

  /** Where the default branch is simply behind its upstream, that is what everything will have to meet. */
  private async trunkCommit(
    { name, commit, upstreamCommit }: DefaultBranch,
    gaps: string[],
  ): Promise<string> {
    if (!upstreamCommit || upstreamCommit === commit) return commit;
    const standing = (await this.history.standings(upstreamCommit, [commit])).get(commit);
    if (standing?.ahead === 0) return upstreamCommit;
    if (standing?.behind !== 0) gaps.push(`${name}: its upstream's newer commits were not checked`);
    return commit;
  }
}
