import type { World } from '../world.ts';
import type { History } from './history.ts';
import type { Plan } from './plan.ts';

export interface Pair {
  /** The folder and the arguments for lwt. */
  lwt: [string, string[]];
  /** The same by hand. Throws where git stops. */
  git(): void;
}

interface Operation {
  name: string;
  hasUpstream?: boolean;
  mayFastForward?: boolean;
  pair(world: World, history: History, plan: Plan): Pair;
}

const NO_HOOKS = ['-c', 'core.hooksPath=/dev/null'];
const SQUASH_MESSAGE = 'All in one\n\n# Not a comment\nA body.';

const isBehind = (world: World, feat: string) => world.git(feat, 'rev-list', 'feat..main') !== '';

function absorb(method: string, land: (world: World, feat: string, holder: string) => void): Operation {
  return {
    name: `absorb by ${method}`,
    pair(world, { main, feat }, { keepsWorktree, mainIsNowhere }) {
      const holder = mainIsNowhere ? world.path('holder') : main;
      if (mainIsNowhere) world.git(main, ...NO_HOOKS, 'switch', '-c', 'elsewhere');
      return {
        lwt: [main, ['absorb', 'feat', '--method', method, ...(keepsWorktree ? ['--keep'] : [])]],
        git() {
          if (mainIsNowhere) world.git(main, ...NO_HOOKS, 'worktree', 'add', holder, 'main');
          land(world, feat, holder);
          if (mainIsNowhere) world.git(main, 'worktree', 'remove', '--force', holder);
          if (keepsWorktree) return;
          world.git(main, 'worktree', 'remove', '--force', feat);
          world.git(main, 'branch', '-D', 'feat');
        },
      };
    },
  };
}

function sync(method: string, ...args: string[]): Operation {
  return {
    name: `sync by ${method}`,
    mayFastForward: true,
    pair: (world, { feat }) => ({
      lwt: [feat, ['sync', '--method', method]],
      git: () => isBehind(world, feat) && world.git(feat, method, ...args, 'main'),
    }),
  };
}

const pull: Operation = {
  name: 'pull',
  hasUpstream: true,
  mayFastForward: true,
  pair(world, { feat }, { config }) {
    const hasChosen = config['pull.rebase'] || config['branch.feat.rebase'] || config['pull.ff'] === 'only';
    return {
      lwt: [feat, ['pull']],
      git: () => world.git(feat, 'pull', '--no-edit', ...(hasChosen ? [] : ['--rebase'])),
    };
  },
};

/** Seeds take these in turn. Pull is there twice, having the most settings. */
export const OPERATIONS: Operation[] = [
  absorb('rebase', (world, feat, holder) => {
    if (isBehind(world, feat)) world.git(feat, 'rebase', 'main');
    world.git(holder, 'merge', '--ff-only', 'feat');
  }),
  absorb('merge', (world, _feat, holder) => world.git(holder, 'merge', '--no-ff', '--no-edit', 'feat')),
  absorb('squash', (world, _feat, holder) => {
    world.git(holder, 'merge', '--squash', '--ff', 'feat');
    world.git(holder, 'commit', '-m', 'Stands for the message that lwt writes');
  }),
  sync('rebase'),
  sync('merge', '--no-edit'),
  pull,
  {
    name: 'cherry-pick',
    pair(world, { main }, { pick }) {
      const ids = world.git(main, 'rev-list', '--no-merges', 'main..feat').split('\n');
      const args = ['cherry-pick', ids[pick % ids.length]];
      return { lwt: [main, args], git: () => world.git(main, ...args) };
    },
  },
  {
    name: 'promote',
    pair: (world, { main, feat }) => ({
      lwt: [main, ['promote', 'feat']],
      git() {
        world.git(feat, 'switch', '--ignore-other-worktrees', 'main');
        world.git(main, 'switch', '--ignore-other-worktrees', 'feat');
      },
    }),
  },
  {
    name: 'squash',
    pair: (world, { feat }) => ({
      lwt: [feat, ['squash', SQUASH_MESSAGE]],
      git() {
        world.git(feat, 'reset', '--soft', world.git(feat, 'merge-base', 'main', 'feat'));
        world.git(feat, 'commit', '-m', SQUASH_MESSAGE);
      },
    }),
  },
  pull,
];
