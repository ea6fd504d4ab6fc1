import { InProcessWorld } from '../in-process.ts';

/** main ← api ← ui ← docs, with one commit each. */
export async function stacked() {
  const world = new InProcessWorld();
  const main = world.repository();
  const add = async (name: string, parent: string) => {
    const { path } = await world.json(main, 'create', name, '--from-branch', parent);
    world.commit(path, { [name]: `${name}\n` }, name);
    return path as string;
  };
  const [api, ui, docs] = [await add('api', 'main'), await add('ui', 'api'), await add('docs', 'ui')];
  const history = (path: string) => world.git(path, 'log', '--format=%s').split('\n').slice(0, -1);
  const parents = async () =>
    Object.fromEntries(
      (await world.json(main, 'list')).flatMap(({ name, parent }) => (parent ? [[name, parent]] : [])),
    );
  return { world, main, api, ui, docs, history, parents };
}
