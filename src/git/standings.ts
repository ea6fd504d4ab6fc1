import { countDivergence, type Divergence, isOnFirstParentLine, mergeBase } from './ancestry.ts';
import { type GitOptions, type GitPlace, gitText, runGit } from './run.ts';

/** Where a commit stands with a target, such as the default branch. */
export interface Standing extends Divergence {
  /** The newest commit that the two share; null for unrelated histories. */
  fork: string | null;
  /** The first of its own commits. Two heads that have one in common are stacked. */
  roots: string[];
  /** The target once pointed at it, rather than gaining it through a merge. */
  isOnMainline: boolean;
}

/** Parents by commit, children first. */
type Graph = Map<string, string[]>;

/** About 60,000 commits. A larger graph is left for git to walk, once for each head. */
const LARGEST_GRAPH_BYTES = 6_000_000;

/** Answers for any number of heads with three processes, and walks no further back than the oldest fork. */
export async function readStandings(
  place: GitPlace,
  target: string,
  heads: readonly string[],
  options: GitOptions = {},
): Promise<Map<string, Standing>> {
  const own = await readGraph(place, [...heads, `^${target}`], options);
  const lines = heads.map((head) => ({ head, ...walk(own ?? new Map(), [head]) }));
  const floor =
    own &&
    (await commonAncestor(
      place,
      lines.flatMap(({ edge }) => edge),
      options,
    ));
  const trunk = floor ? await readGraph(place, [target, `^${floor}`], options) : undefined;
  const places = new Map([...(trunk?.keys() ?? [])].map((commit, place) => [commit, place]));
  const placeOf = (commit: string): number => places.get(commit) ?? places.size;
  const mainline = new Set([target]);
  for (const commit of mainline)
    for (const first of trunk?.get(commit)?.slice(0, 1) ?? []) mainline.add(first);
  const shared = new Map<string, number>();
  const standings = new Map<string, Standing>();
  for (const { head, inside, edge } of lines) {
    const roots = inside.filter((commit) => !own?.get(commit)?.some((parent) => own.has(parent)));
    if (!trunk || edge.length === 0) {
      standings.set(head, { ...(await askGit(place, target, head)), roots });
      continue;
    }
    const forks = edge.sort((a, b) => placeOf(a) - placeOf(b)).join();
    const reached = shared.get(forks) ?? walk(trunk, edge).inside.length;
    shared.set(forks, reached);
    const [ahead, behind] = [inside.length, trunk.size - reached];
    standings.set(head, { ahead, behind, fork: edge[0] ?? null, roots, isOnMainline: mainline.has(head) });
  }
  return standings;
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
    isOnMainline: fork === head && (await isOnFirstParentLine(place, target, head)),
  };
}
