import fc from 'fast-check';
import { draw } from '../seeds.ts';

/** The first is the user who runs lwt. */
export const AUTHORS = [
  'Test Author <test@example.invalid>',
  'Second Author <second@example.invalid>',
  'Troisième Auteur <third@example.invalid>',
];

const sometimes = <Value>(inTen: number, ...values: Value[]) =>
  fc.oneof(
    { weight: 10 - inTen, arbitrary: fc.constant(undefined) },
    { weight: inTen, arbitrary: fc.constantFrom(...values) },
  );

const side = fc.constantFrom('own', 'base');

const change = fc.record({
  side,
  kind: fc.constantFrom(
    ...['edit', 'edit', 'edit', 'edit', 'add', 'rename', 'delete', 'mode', 'empty'],
    ...['side merge', 'catch up', 'picked by base'],
  ),
  file: fc.nat(2),
  line: fc.nat(11),
  author: fc.constantFrom(...AUTHORS),
  message: fc.constantFrom('%', '%', '%\n\nA body.\n# A line like a comment', '#1 %', '%\n\n\nSpaced  \n'),
  hasNote: fc.boolean(),
});

const plan = fc.record({
  changes: fc.array(change, { minLength: 2, maxLength: 8, size: 'max' }),
  /** Both sides change one line, so that the attributes or a recorded resolution decide. */
  clashes: sometimes(2, true),
  attributes: sometimes(4, 'merge=union', 'merge=keep-ours', '-merge', 'text=auto'),
  attributesSide: side,
  config: fc.record({
    'merge.log': sometimes(4, 'true'),
    'merge.ff': sometimes(3, 'false', 'false', 'only'),
    'merge.renormalize': sometimes(5, 'true'),
    'pull.rebase': sometimes(6, 'true', 'false', 'merges'),
    'branch.feat.rebase': sometimes(1, 'true', 'false'),
    'pull.ff': sometimes(3, 'true', 'false', 'only'),
    'rebase.updateRefs': sometimes(4, 'true'),
    'notes.rewriteRef': sometimes(5, 'refs/notes/commits'),
    'rerere.enabled': sometimes(3, 'true'),
    'commit.cleanup': sometimes(4, 'strip', 'verbatim', 'whitespace', 'scissors'),
  }),
  editingHook: sometimes(4, 'commit-msg', 'prepare-commit-msg'),
  refusingHook: sometimes(
    2,
    'pre-rebase',
    'pre-merge-commit',
    'pre-commit',
    'prepare-commit-msg',
    'commit-msg',
  ),
  keepsWorktree: fc.boolean(),
  mainIsNowhere: sometimes(3, true),
  isForcePushed: sometimes(4, true),
  isFetched: sometimes(3, true),
  /** Nothing of its own, where the operation allows that: the fast-forward. */
  isOnlyBehind: sometimes(2, true),
  pick: fc.nat(100),
});

export const planFor = (seed: number) => draw(plan, seed);

export type Plan = ReturnType<typeof planFor>;
export type Change = Plan['changes'][number];
