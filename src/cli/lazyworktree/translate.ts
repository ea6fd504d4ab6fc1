import type { CommandSpec, OptionSpec } from '../command.ts';
import { silenceProgress } from '../output.ts';
import type { Translation } from './translation.ts';
import { spelling } from './translation.ts';

const GLOBAL_FORMS = [
  { flags: '-C, --config <lw.key=value>', description: 'Override a setting; may be repeated' },
  spelling('-t <name>', 'theme'),
  spelling('-w <dir>', 'worktree-dir'),
];

const others = async (): Promise<typeof import('./small-forms.ts')> => import('./small-forms.ts');

const TRANSLATIONS: Record<string, () => Promise<Translation>> = {
  list: async () => (await import('./list.ts')).list,
  create: async () => (await import('./create.ts')).create,
  prune: async () => (await import('./cleanup.ts')).cleanup,
  doctor: async () => (await import('./doctor.ts')).doctor,
  delete: async () => (await others()).remove,
  rename: async () => (await others()).rename,
  exec: async () => (await others()).exec,
  note: async () => (await others()).note,
};

/** lwt's commands, able to take LazyWorktree's command lines too. */
export async function withLazyWorktreeForms(root: CommandSpec): Promise<CommandSpec> {
  const own = root.subcommands ?? [];
  const subcommands = await Promise.all(
    own.map(async (spec) => translated(spec, await TRANSLATIONS[spec.name]?.())),
  );
  const whole = { ...translated({ ...root, subcommands: [] }), subcommands };
  // With one command loaded, that is the one that was asked for.
  if (own.length === 1) return whole;
  const [{ worktreesCommand, notesCommand }, { helperCommands }] = await Promise.all([
    import('./worktrees.ts'),
    import('./helper-commands.ts'),
  ]);
  subcommands.push(
    ...[worktreesCommand, notesCommand, ...helperCommands(whole)].map((spec) => ({
      ...translated(spec),
      isHidden: true,
    })),
  );
  return whole;
}

function translated(
  spec: CommandSpec,
  { options = [], run, subcommands = {} }: Translation = {},
): CommandSpec {
  const { options: own = [], run: native } = spec;
  const isFree = ({ flags }: OptionSpec): boolean =>
    !own.some((other) => other.flags.startsWith(flags.slice(0, 2)));
  return {
    ...spec,
    options: [
      ...own,
      ...[...options, ...GLOBAL_FORMS.filter(isFree)].map((option) => ({ ...option, isHidden: true })),
    ],
    subcommands: spec.subcommands?.map((child) => translated(child, subcommands[child.name])),
    run:
      native &&
      ((invocation) => {
        if (invocation.has('silent')) silenceProgress();
        return run ? run(invocation, native) : native(invocation);
      }),
  };
}
