import type { World } from '../world.ts';

export interface Folders {
  main: string;
  feat: string;
  /** Where lwt puts a worktree named `fresh`. */
  fresh: string;
}

export interface Scene {
  name: string;
  /** lwt's arguments. */
  args(folders: Folders): string[];
  cwd?: keyof Folders;
  /** `feat` and `main` unless said otherwise. */
  source?: keyof Folders;
  target?: keyof Folders;
  prepare?(world: World, folders: Folders): void;
  /** Files go from the source to the target, or the folder itself does. */
  movesFiles?: boolean;
  /** Undo takes the target away, so whatever is saved there is in its way. */
  createsTarget?: boolean;
  isForGood?: boolean;
  /** It is meant to take an edit away, and the interface, which is not run here, says that undo brings it back. */
  discards?: boolean;
}

const text = (first: string, last: string) => `${first}\n2\n3\n4\n5\n6\n7\n${last}\n`;

/** `main` and `feat` have each changed their own end of `touched`, and added a file. */
export function diverged(world: World): Folders {
  const [main, feat, fresh] = ['shop', 'trees/shop/feat', 'trees/shop/fresh'].map((path) => world.path(path));
  world.config(`worktree_dir: ${world.path('trees')}\n`);
  world.git(world.root, 'init', main);
  world.commit(main, { touched: text('1', '8'), bystander: 'still\n', '.gitignore': '*.db\n' });
  world.git(main, 'worktree', 'add', '-b', 'feat', feat);
  world.commit(feat, { touched: text('feat', '8') });
  world.commit(feat, { 'new/from-feat': 'feat\n' });
  world.commit(main, { touched: text('1', 'main'), 'from-main': 'main\n' });
  world.git(main, 'config', 'branch.feat.description', 'goes with the branch');
  for (const folder of [main, feat]) world.edit(folder, { 'ignored.db': `${folder}\n` });
  return { main, feat, fresh };
}

function makeChanges(world: World, { feat }: Folders) {
  world.edit(feat, { touched: text('edited', '8'), staged: 'staged\n', loose: 'untracked\n' });
  world.git(feat, 'add', 'staged');
}

function shareTouched(world: World, { main, feat }: Folders) {
  world.config(`worktree_dir: ${world.path('trees')}\ncopy: [touched, '*.db']\n`);
  for (const folder of [main, feat]) {
    world.git(folder, 'rm', '--cached', 'touched');
    world.commit(folder, { '.gitignore': '*.db\ntouched\n' });
  }
}

function pushMainAsUpstream(world: World, { main, feat }: Folders) {
  const origin = world.origin(main);
  world.git(feat, 'push', '-u', 'origin', 'main~:refs/heads/feat');
  world.git(feat, 'branch', '--set-upstream-to=origin/feat');
  world.git(origin, 'branch', '--force', 'feat', 'main');
}

const CREATION = { cwd: 'feat', target: 'fresh', createsTarget: true } as const;

/** Seeds take these in turn, and a short run does not reach the last. */
export const SCENES: Scene[] = [
  { name: 'create', args: () => ['create', 'fresh'], ...CREATION },
  {
    name: 'create-with-change',
    args: () => ['create', 'fresh', '--with-change'],
    ...CREATION,
    prepare: makeChanges,
    movesFiles: true,
  },
  { name: 'delete', args: () => ['delete', 'feat'] },
  {
    name: 'delete-force',
    args: () => ['delete', 'feat', '--force', '--delete-branch'],
    prepare: makeChanges,
  },
  { name: 'delete-purge', args: () => ['delete', 'feat', '--purge'], isForGood: true },
  ...['rebase', 'merge', 'squash'].map((method) => ({
    name: `absorb-${method}`,
    args: () => ['absorb', 'feat', '--method', method],
  })),
  {
    name: 'prune',
    args: () => ['prune', '--yes'],
    prepare: (world, { main }) => world.git(main, 'merge', '--no-edit', 'feat'),
  },
  { name: 'rename', args: () => ['rename', 'feat', 'fresh'], target: 'fresh', movesFiles: true },
  { name: 'promote', args: () => ['promote', 'feat'] },
  { name: 'sync', args: () => ['sync', 'feat'], source: 'main', target: 'feat' },
  { name: 'sync-merge', args: () => ['sync', 'feat', '--method', 'merge'], source: 'main', target: 'feat' },
  { name: 'sync-files', args: ({ main }) => ['sync-files', 'feat', main], prepare: shareTouched },
  {
    name: 'pull',
    args: () => ['pull'],
    cwd: 'feat',
    source: 'main',
    target: 'feat',
    prepare: pushMainAsUpstream,
  },
  { name: 'cherry-pick', args: () => ['cherry-pick', 'feat~'] },
  { name: 'squash', args: () => ['squash', 'All in one'], cwd: 'feat' },
  { name: 'discard', args: () => ['discard'], cwd: 'feat', prepare: makeChanges, discards: true },
  {
    name: 'copy',
    args: ({ main }) => ['copy', main],
    cwd: 'feat',
    prepare: (world, { feat }) => world.edit(feat, { touched: text('feat', '8').replace('4', 'four') }),
  },
];
