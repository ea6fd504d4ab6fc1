import { themeNames } from '../config/themes.ts';
import { readBranches } from '../git/branches.ts';
import { branchOf } from '../git/worktrees.ts';
import { openRepository } from '../operations/repository/open-repository.ts';
import { sanitize } from '../terminal/sanitize.ts';
import {
  type CommandSpec,
  type Completion,
  GLOBAL_OPTIONS,
  longFlag,
  type OptionSpec,
  ownOptions,
} from './command.ts';
import { loadRootCommand } from './registry.ts';

type Candidate = [value: string, description: string];

/** Lines of `value<TAB>description` for the last of `words`, or `:file` or `:folder` for the shell to expand. */
export async function complete(words: string[]): Promise<string[]> {
  const typed = words.at(-1) ?? '';
  const before = words.slice(0, -1);
  const source = whatComesNext(await loadRootCommand(before[0]), before, typed);
  if (source === 'file' || source === 'folder') return [`:${source}`];
  const repo = before.includes('--repo') ? before[before.indexOf('--repo') + 1] : undefined;
  const candidates = typeof source === 'string' ? await lookUp(source, repo).catch(() => []) : source;
  // Bash passes the word as typed, backslashes and all.
  const prefix = typed.replace(/^['"]/, '').replace(/\\(.)/g, '$1');
  return [...new Map(candidates.toReversed())]
    .toReversed()
    .filter(([value]) => value.startsWith(prefix) && value === sanitize(value))
    .map(([value, description]) => `${value}\t${sanitize(description)}`);
}

function whatComesNext(
  root: CommandSpec,
  before: string[],
  typed: string,
): Candidate[] | Extract<Completion, string> {
  let spec = root;
  let argumentCount = 0;
  let awaitingValue: OptionSpec | undefined;
  const options = (): OptionSpec[] => [...ownOptions(spec), ...GLOBAL_OPTIONS];
  for (const word of before) {
    if (word === '--') return 'file';
    const child = spec.subcommands?.find(({ name, aliases }) => name === word || aliases?.includes(word));
    if (awaitingValue) awaitingValue = undefined;
    else if (/^-./.test(word))
      awaitingValue = options().find(
        ({ flags }) => flags.includes('<') && flags.split(/[, ]+/).includes(word),
      );
    else if (child) spec = child;
    else argumentCount++;
  }
  if (awaitingValue) return listed(awaitingValue.complete);
  if (typed.startsWith('-')) {
    return [
      ...options().map((option): Candidate => [longFlag(option), option.description]),
      ['--help', 'Show help'],
    ];
  }
  if (spec.subcommands) return spec.subcommands.map(({ name, summary }) => [name, summary]);
  const last = spec.arguments?.at(-1);
  return listed(
    (spec.arguments?.[argumentCount] ?? (last?.syntax.includes('...') ? last : undefined))?.complete,
  );
}

function listed(completion: Completion | undefined): Candidate[] | Extract<Completion, string> {
  return typeof completion === 'string' ? completion : (completion ?? []).map((value) => [value, '']);
}

async function lookUp(source: Extract<Completion, string>, repo: string | undefined): Promise<Candidate[]> {
  if (source === 'theme') return themeNames({}).map((name) => [name, '']);
  const { repository, worktrees } = await openRepository(repo);
  const names = worktrees.map((worktree): Candidate => [worktree.label, branchOf(worktree) ?? 'detached']);
  if (source === 'worktree') return names;
  const branches = [...(await readBranches(repository)).values()].filter(
    ({ symbolicTarget }) => !symbolicTarget,
  );
  if (source === 'branch')
    return branches.map(({ name, isRemote }) => [name, isRemote ? 'remote branch' : 'branch']);
  return [
    ...names,
    ...branches.map(
      ({ name, isRemote }): Candidate => (isRemote ? [name.replace(/^[^/]+\//, ''), name] : [name, 'branch']),
    ),
  ];
}
