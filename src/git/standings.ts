import { countDivergence, type Divergence, isOnFirstParentLine, mergeBase } from './ancestry.ts';
import { type GitOptions, type GitPlace, gitRecords, gitText, runGit } from './run.ts';

/** Where a commit stands with a target, such as the default branch. */
export interface Standing extends Divergence {
  /** The newest commit that the two share; null for unrelated histories. */
  fork: string | null;
  /** The fork, or an ancestor of it that many heads share. */
  floor: string | null;
  /** Every commit of the target that its own commits lead to, where that is known. */
  edge?: string[];
  /** The first of its own commits. Two heads that have one in common are stacked. */
  roots: string[];
  /** The target once pointed at it, rather than gaining it through a merge. */
  isOnMainline: boolean;
  /** An ancestor of the target that shared just as much with it. */
  earlier?: string;
}

/** Parents by commit, children first. */
type Graph = Map<string, string[]>;

/** About 60,000 commits. A larger graph is left for git to walk, once for each head. */
const LARGEST_GRAPH_BYTES = 6_000_000;

/** A head's own commits, and the commits of the target that they lead to. */
interface Line {
  head: string;
  inside: string[];
  edge: string[];
}

/** Answers for any number of heads with a few processes, and walks no further back than the oldest fork. */
export async function readStandings(
  place: GitPlace,
  target: string,
  heads: readonly string[],
  options: GitOptions = {},
): Promise<Map<string, Standing>> {
  const own = await readGraph(place, [...heads, `^${target}`], options);
  const lines = heads.map((head) => ({ head, ...(own ? walk(own, [head]) : { inside: [], edge: [] }) }));
  const found = new Map<string, Omit<Standing, 'roots'>>();
  // Finding an ancestor of all costs as much as the walk, and the oldest fork usually is one.
  for (const findFloor of [oldestFork, ancestorOfEdges]) {
    const open = lines.filter(({ head, edge }) => edge.length > 0 && !found.has(head));
    const floor = open.length > 0 ? await findFloor(place, open, options) : '';
    const trunk = floor ? await readGraph(place, [target, `^${floor}`], options) : undefined;
    for (const [head, standing] of trunk ? measure(trunk, target, floor, open) : [])
      found.set(head, standing);
  }
  const standings = new Map<string, Standing>();
  for (const { head, inside } of lines) {
    const roots = inside.filter((commit) => !own?.get(commit)?.some((parent) => own.has(parent)));
    standings.set(head, { ...(found.get(head) ?? (await askGit(place, target, head))), roots });
  }
  return standings;
}

/**
 * Carries standings over from an `earlier` target by reading only the commits since. Leaves out the heads that those
 * commits may have taken in, and all of them if the target has not simply moved on.
 */
export async function advanceStandings(
  place: GitPlace,
  earlier: string,
  target: string,
  known: ReadonlyMap<string, Standing>,
  options: GitOptions = {},
): Promise<Map<string, Standing>> {
  const since = await readGraph(place, [target, `^${earlier}`], options);
  if (!since || !walk(since, [target]).edge.includes(earlier)) return new Map();
  const keepsMainline = firstParentLine(since, target).has(earlier);
  const isUntouched = ({ ahead, roots }: Standing): boolean =>
    ahead === 0 ? keepsMainline : roots.length > 0 && !roots.some((root) => since.has(root));
  return new Map(
    [...known]
      .filter(([, standing]) => isUntouched(standing))
      .map(([head, standing]) => [head, { ...standing, behind: standing.behind + since.size, earlier }]),
  );
}

function firstParentLine(graph: Graph, start: string): Set<string> {
  const line = new Set([start]);
  for (const commit of line) for (const first of graph.get(commit)?.slice(0, 1) ?? []) line.add(first);
  return line;
}

/** `trunk` is the target's history down to `floor`. Only a head that has `floor` can be measured in it. */
function measure(
  trunk: Graph,
  target: string,
  floor: string,
  lines: Line[],
): [string, Omit<Standing, 'roots'>][] {
  const places = new Map([...trunk.keys(), floor].map((commit, place) => [commit, place]));
  const placeOf = (commit: string): number => places.get(commit) ?? places.size;
  const mainline = firstParentLine(trunk, target);
  const behindByEdge = new Map<string, number | undefined>();
  return lines.flatMap(({ head, inside, edge }): [string, Omit<Standing, 'roots'>][] => {
    const key = edge.sort((a, b) => placeOf(a) - placeOf(b)).join();
    if (!behindByEdge.has(key)) {
      const shared = walk(trunk, edge);
      behindByEdge.set(key, shared.edge.includes(floor) ? trunk.size - shared.inside.length : undefined);
    }
    const behind = behindByEdge.get(key);
    if (behind === undefined) return [];
    return [
      [
        head,
        {
          ahead: inside.length,
          behind,
          fork: edge[0] ?? null,
          edge,
          floor,
          isOnMainline: mainline.has(head),
        },
      ],
    ];
  });
}

async function oldestFork(place: GitPlace, lines: Line[], options: GitOptions): Promise<string> {
  const edges = [...new Set(lines.flatMap(({ edge }) => edge))];
  const input = `${edges.join('\n')}\n`;
  const newestFirst =
    edges.length > 1
      ? await gitRecords(place, ['rev-list', '--no-walk', '--stdin', '--'], '\n', { ...options, input })
      : edges;
  const ages = new Map(newestFirst.map((commit, age) => [commit, age]));
  const forkAges = lines.map(({ edge }) => Math.min(...edge.map((commit) => ages.get(commit) ?? 0)));
  return newestFirst[Math.max(...forkAges)] ?? '';
}

function ancestorOfEdges(place: GitPlace, lines: Line[], options: GitOptions): Promise<string> {
  return commonAncestor(
    place,
    lines.flatMap(({ edge }) => edge),
    options,
  );
}

/** Empty when they have none. */
export async function commonAncestor(
  place: GitPlace,
  commits: readonly string[],
  options?: GitOptions,
): Promise<string> {
  const distinct = [...new Set(commits)];
  return distinct.length > 1
    ? gitText(place, ['merge-base', '--octopus', ...distinct], { ...options, accept: [1] })
    : (distinct[0] ?? '');
}

async function readGraph(
  place: GitPlace,
  revisions: string[],
  options: GitOptions,
): Promise<Graph | undefined> {
  const { stdout } = await runGit(place, ['rev-list', '--parents', '--topo-order', '--stdin', '--'], {
    ...options,
    input: `${revisions.join('\n')}\n`,
    maxBytes: LARGEST_GRAPH_BYTES,
  });
  if (stdout.length >= LARGEST_GRAPH_BYTES) return undefined;
  const graph: Graph = new Map();
  for (const line of stdout.toString('latin1').split('\n')) {
    const [commit, ...parents] = line.split(' ');
    if (commit) graph.set(commit, parents);
  }
  return graph;
}

/** What `starts` reach in the graph, and the commits just outside it that they lead to. */
function walk(graph: Graph, starts: string[]): { inside: string[]; edge: string[] } {
  const reached = new Set(starts);
  const [inside, edge]: [string[], string[]] = [[], []];
  for (const commit of reached) {
    const parents = graph.get(commit);
    (parents ? inside : edge).push(commit);
    for (const parent of parents ?? []) reached.add(parent);
  }
  return { inside, edge };
}

async function askGit(place: GitPlace, target: string, head: string): Promise<Omit<Standing, 'roots'>> {
  const [divergence, fork] = await Promise.all([
    countDivergence(place, target, head),
    mergeBase(place, target, head),
  ]);
  return {
    ...divergence,
    fork,
    floor: fork,
    isOnMainline: fork === head && (await isOnFirstParentLine(place, target, head)),
  };
}
