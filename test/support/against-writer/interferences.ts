export interface Action {
  kind: 'save' | 'commit' | 'lock' | 'kill';
  where?: 'source' | 'target';
  /** Every operation is set up to change `touched`, and to leave `bystander` alone. */
  file?: 'touched' | 'bystander' | 'untracked' | 'committed';
  isByRename?: boolean;
  lock?: 'index' | 'branch' | 'config';
  isBrief?: boolean;
}

export interface Interference {
  name: string;
  action: Action;
  /** Done between a kill and the recovery. */
  afterKill?: Action;
  /** Another operation came before, which the recovery has to leave in force. */
  hasEarlier?: boolean;
}

const PLACES = ['source', 'target'] as const;
const KILL: Action = { kind: 'kill' };

const saves = PLACES.flatMap((where) =>
  (['touched', 'bystander', 'untracked'] as const).flatMap((file) =>
    [false, true].map(
      (isByRename): Interference => ({
        name: `${isByRename ? 'replace' : 'save'}-${file}-in-${where}`,
        action: { kind: 'save', where, file, isByRename },
      }),
    ),
  ),
);

const commits = PLACES.map(
  (where): Interference => ({
    name: `commit-in-${where}`,
    action: { kind: 'commit', where, file: 'committed' },
  }),
);

const locks = PLACES.flatMap((where) =>
  (['index', 'branch', 'config'] as const)
    .filter((lock) => lock !== 'config' || where === 'source')
    .flatMap((lock) =>
      [true, false].map(
        (isBrief): Interference => ({
          name: `${isBrief ? 'brief' : 'lasting'}-${lock}-lock-in-${where}`,
          action: { kind: 'lock', where, lock, isBrief },
        }),
      ),
    ),
);

const kills: Interference[] = [
  { name: 'kill', action: KILL },
  { name: 'kill-after-another-operation', action: KILL, hasEarlier: true },
];

const killsThenWrites = [...saves.filter(({ action }) => !action.isByRename), ...commits].map(
  ({ name, action }): Interference => ({ name: `kill-then-${name}`, action: KILL, afterKill: action }),
);

/** A sample picks a family first, so that the many kinds of save do not crowd out the rest. */
export const FAMILIES = [saves, commits, locks, kills, killsThenWrites];
