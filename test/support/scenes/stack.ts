import { appendFileSync } from 'node:fs';
import { InProcessWorld } from '../in-process.ts';

/** main ← api ← ui ← docs, with one commit each. */
export function stacked() {
  const world = new InProcessWorld();
  const main = world.repository();
  const add = (name: string, parent?: string) => {
    const path = world.worktree(main, name, name, parent ?? 'main');
    const [config, base] = [`${main}/.git/config`, tips.at(-1)];
    if (parent)
      appendFileSync(
        config,
        `[branch "${name}"]
	lwt-parent = ${parent}
	lwt-base = ${base}
`,
      );
    tips.push(
      world.commit(
        path,
        {
          [name]: `${name}
`,
        },
        name,
      ),
    );
    return path;
  };
  const tips: string[] = [];
  const [api, ui, docs] = [add('api'), add('ui', 'api'), add('docs', 'ui')];
  const history = (path: string) => world.git(path, 'log', '--format=%s').split('\n').slice(0, -1);
  const parents = async () =>
    Object.fromEntries(
      (await world.json(main, 'list')).flatMap(({ name, parent }) => (parent ? [[name, parent]] : [])),
    );
  return { world, main, api, ui, docs, history, parents };
}
