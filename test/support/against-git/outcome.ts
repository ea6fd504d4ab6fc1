import { localState } from '../local-state.ts';
import { filesIn } from '../state.ts';
import type { World } from '../world.ts';
import { hooksRun } from './settings.ts';

const FIELDS = ['%H', '%P', '%T', '%an <%ae>', '%ad', '%cn <%ce>', '%B', '%N'];

/** What an operation has left. Commits are numbered, so that one difference does not show in every id after it. */
export function outcome(world: World, main: string) {
  const { records, refs, worktrees, underWay } = localState(world, main);
  const commits = new Map(
    world
      .git(main, 'log', '--branches', '-z', '--date=raw', `--format=${FIELDS.join('%x01')}`)
      .split('\0')
      .filter(Boolean)
      .map((record) => record.split('\x01'))
      .map(([id, ...fields]) => [id, fields]),
  );
  const numbers = new Map<string, number>();
  const history = [];
  const number = (id: string): number => {
    if (!numbers.has(id)) {
      const [parentIds, tree, author, date, committer, message, note] = commits.get(id);
      const parents = parentIds.split(' ').filter(Boolean).map(number);
      numbers.set(id, history.push({ parents, tree, author, date, committer, message, note }) - 1);
    }
    return numbers.get(id);
  };
  const branches = Object.fromEntries(
    refs.map((line) => line.split(/ commit\t/)).map(([id, ref]) => [ref, number(id)]),
  );
  const checkouts = records.map((record) => record.replace(/^HEAD .*\n/m, ''));
  return { branches, history, checkouts, worktrees, underWay, hooks: hooksRun(world) };
}

/** The files at a conflict. Markers name the sides as they were typed, and an id is as good as a branch. */
export function conflictedFiles(folder: string) {
  return Object.fromEntries(
    Object.entries(filesIn(folder)).map(([name, content]) => [
      name.replace(/~.*/, '~'),
      content.replace(/([<>|]{7,}) .*/g, '$1'),
    ]),
  );
}
