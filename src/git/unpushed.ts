import type { GitPlace } from './run.ts';
import { gitRecords } from './run.ts';

/** For each head, how many of its commits no remote branch has. One process answers for all. */
export async function countUnpushed(place: GitPlace, heads: readonly string[]): Promise<Map<string, number>> {
  const lines = await gitRecords(place, ['rev-list', '--parents', '--stdin', '--not', '--remotes'], '\n', {
    input: `${heads.join('\n')}\n`,
  });
  const parents = new Map(
    lines.map((line) => {
      const [id = '', ...rest] = line.split(' ');
      return [id, rest];
    }),
  );
  return new Map(
    heads.map((head) => {
      const reached = new Set(parents.has(head) ? [head] : []);
      for (const id of reached)
        for (const parent of parents.get(id) ?? []) if (parents.has(parent)) reached.add(parent);
      return [head, reached.size];
    }),
  );
}
