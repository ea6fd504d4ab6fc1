import type { LwtError } from '../../base/errors.ts';
import type { Desk } from '../../git/landings.ts';
import { DEEPEN, isShallow } from '../../git/predict.ts';
import { gitText } from '../../git/run.ts';
import type { DefaultBranch } from '../default-branch.ts';
import { eachThatWorks, type HistoryFacts, isMerged } from '../history-facts.ts';
import type { WorktreeReport } from '../survey.ts';
import { areStacked, type Contender, contenderFor, trunkContender } from './contender.ts';
import { collisionsAmong, type Findings, findingsStamp, KeptFindings } from './findings.ts';
import { footprint } from './footprint.ts';
import { describeLandings, type Landing, landOn } from './landing.ts';
import { judgePairs, pairsToJudge, type Side } from './pairs.ts';
import { type Collision, hasFindings, type Scan } from './scan.ts';

export interface ScanOptions {
  /** Globs of paths that never count. */
  ignored: readonly string[];
  onProgress?(step: string): void;
}

interface Round extends ScanOptions {
  trunk: string;
  gaps: string[];
}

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
    if (!base) return { trunk: undefined, contenders: [], collisions: [], gaps, sides: [] };
    const head = await this.trunkCommit(base, gaps);
    const trunk = trunkContender(reports, base, head);
    const open = reports.filter(
      ({ integration, status }) => !(integration && isMerged(integration) && status?.files.length === 0),
    );
    const all = (await Promise.all(open.map((report) => contenderFor(this.place, report, gaps)))).flat();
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
    for (const side of sides) side.roots = side.isSquashed ? [] : standings.get(side.head)?.roots;
    const last = this.kept.read(findingsStamp(this.history.current(), base, options.ignored));
    const known = new Set(last.sides.map(([key]) => key));
    const findings = sides.every(({ key }) => known.has(key))
      ? last
      : await this.history.landings.use(
          (desk) => this.update(desk, last, sides, { ...options, trunk: head, gaps }),
          last.stamp,
        );
    const contenders = [trunk, ...sides.filter(({ id }) => id !== trunk.id)];
    return { trunk, contenders, collisions: collisionsAmong(findings, trunk, sides), gaps, sides };
  }

  /** A file as the merge would leave it, with the sides' names in its markers. Undefined if it would not be there. */
  mergedFile(
    { trunk, sides: all }: Scan,
    { sides: [one, other] }: Collision,
    path: string,
  ): Promise<string | undefined> {
    return this.history.landings.use(async (desk) => {
      const head = trunk?.head ?? '';
      const first = one === trunk ? all.find(({ id }) => id === one.id) : one;
      const landed = await landOn(desk, head, first ? [first, other] : [other], (_, error) => {
        throw error;
      });
      const own = landed.get(other);
      const isWithTrunk = !first || (one === trunk && own?.merge.conflicts.includes(path));
      const kind = first && areStacked(first, other) ? 'stacked' : 'commit';
      const [ours = '', theirs = ''] = [first && landed.get(first)?.[kind], own?.[kind]];
      const [merge] = isWithTrunk ? [own?.merge] : await desk.merge([[ours, theirs]]);
      if (merge instanceof Error) throw merge;
      const options = { ...desk.options, maxBytes: LARGEST_SHOWN_FILE };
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

  private async update(desk: Desk, last: Findings, contenders: Contender[], round: Round): Promise<Findings> {
    const { trunk, gaps, onProgress } = round;
    const isIgnored = await matcherOf(round.ignored);
    // What has failed is not kept, so that the next scan tries it again.
    const failed = new Set<string>();
    const onFailure = ({ key, name }: Contender, { message }: LwtError): void => {
      failed.add(key);
      gaps.push(`${name} could not be checked: ${message}`);
    };
    const landings = new Map(last.sides);
    const changed = new Set(contenders.filter(({ key }) => !landings.has(key)));
    onProgress?.(`Landing ${changed.size} of ${contenders.length} worktrees`);
    const fresh = [...(await landOn(desk, trunk, [...changed], onFailure))];
    for (const [at, landing] of (
      await describeLandings(
        desk,
        trunk,
        fresh.map(([, landed]) => landed),
      )
    ).entries())
      landings.set(fresh[at]?.[0].key ?? '', withoutIgnored(landing, isIgnored));
    const sides = contenders.flatMap((contender): Side[] => {
      const landing = landings.get(contender.key);
      return landing
        ? [
            {
              contender,
              landing,
              footprint: footprint(landing.paths, landing.removed),
              isNew: changed.has(contender),
            },
          ]
        : [];
    });
    const wanted = pairsToJudge(sides);
    const landed = await landOn(
      desk,
      trunk,
      [...new Set(wanted.flat())].map(({ contender }) => contender),
      onFailure,
    );
    const pairs = wanted.filter((pair) => pair.every(({ contender }) => landed.has(contender)));
    let merged = 0;
    const count = (amount: number): void => {
      merged += amount;
      onProgress?.(`Merging pairs: ${merged} of ${pairs.length}`);
    };
    count(0);
    const verdicts = await judgePairs(desk, pairs, landed, isIgnored, count);
    const positions = new Map(sides.map(({ contender }, at) => [contender.key, at]));
    const moved = last.sides.map(([key]) => positions.get(key) ?? -1);
    const findings: Findings = {
      stamp: last.stamp,
      sides: sides.map(({ contender, landing }) => [contender.key, landing]),
      pairs: last.pairs
        .map(([one, other, verdict]): Findings['pairs'][number] => [
          moved[one] ?? -1,
          moved[other] ?? -1,
          verdict,
        ])
        .filter(([one, other]) => one >= 0 && other >= 0),
    };
    for (const [[{ contender: a }, { contender: b }], verdict] of verdicts) {
      if (verdict instanceof Error) onFailure({ ...b, name: `${a.name} and ${b.name}` }, verdict);
      else if (hasFindings(verdict))
        findings.pairs.push([positions.get(a.key) ?? -1, positions.get(b.key) ?? -1, verdict]);
    }
    findings.pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    this.kept.keep({
      ...findings,
      sides: findings.sides.map(([key, landing]) => [failed.has(key) ? '' : key, landing]),
    });
    return findings;
  }
}

/** A pattern without a slash goes by the file's name, as in `.gitignore`. */
async function matcherOf(globs: readonly string[]): Promise<(path: string) => boolean> {
  if (globs.length === 0) return () => false;
  const { default: picomatch } = await import('picomatch');
  const patterns = globs
    .map((glob) => glob.replace(/\/$/, ''))
    .filter(Boolean)
    .map((glob) => (glob.includes('/') ? glob.replace(/^\//, '') : `**/${glob}`));
  const matches = picomatch(
    patterns.flatMap((pattern) => [pattern, `${pattern}/**`]),
    { dot: true },
  );
  return (path) => matches(path);
}

function withoutIgnored(
  { paths, removed, conflicts, combined }: Landing,
  isIgnored: (path: string) => boolean,
): Landing {
  const kept = (list: string[]): string[] => list.filter((path) => !isIgnored(path));
  return { paths: kept(paths), removed: kept(removed), conflicts: kept(conflicts), combined: kept(combined) };
}
