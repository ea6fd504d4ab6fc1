import { LwtError } from '../../base/errors.ts';
import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import { setUpAgents } from '../agent/set-up.ts';
import type { CommandSpec, OptionSpec } from '../command.ts';
import { GLOBAL_OPTIONS, ownOptions } from '../command.ts';
import { COMPLETION_SCRIPTS, isShell, SHELLS } from '../shell/scripts.ts';
import type { Json } from './json.ts';

/** `root` is the whole tree of commands, which these then join. */
export function helperCommands(root: CommandSpec): CommandSpec[] {
  const program = isStartedAsLazyWorktree() ? 'lazyworktree' : 'lwt';
  return [
    {
      name: 'describe',
      summary: 'Describe the commands and their flags as JSON',
      arguments: [{ syntax: '[command...]', description: 'Only this one' }],
      options: [{ flags: '--all', description: 'Every command' }],
      examples: ['lwt describe create'],
      async run({ args, has }) {
        const json = description(
          (has('all') ? [] : args).reduce(childNamed, {
            ...root,
            name: program,
            options: [...(root.options ?? []), ...GLOBAL_OPTIONS],
          }),
        );
        return { json, text: JSON.stringify(json, null, 2) };
      },
    },
    {
      name: 'setup-hooks',
      summary: 'As agent setup',
      options: [{ flags: '--dry-run', description: 'Only say which files would change' }],
      examples: ['lwt setup-hooks'],
      run: setUpAgents,
    },
    {
      name: 'completion',
      summary: 'As --completion',
      arguments: [{ syntax: '[shell]', description: SHELLS.join(', ') }],
      options: [{ flags: '--code', description: 'Print the script' }],
      examples: ['eval "$(lwt completion bash --code)"'],
      hasNoJson: true,
      async run({ args: [shell] }) {
        if (shell === undefined)
          return {
            text: `Add this to your shell's start-up file, with its name for SHELL: eval "$(${program} completion SHELL --code)"`,
          };
        if (isShell(shell))
          return {
            text: COMPLETION_SCRIPTS[shell].replace(/\blwt\b/g, program).replaceAll('_lwt_', `_${program}_`),
          };
        throw new LwtError('usage', `Unknown shell "${shell}"`, {
          hint: `Choose one of: ${SHELLS.join(', ')}.`,
        });
      },
    },
  ];
}

function childNamed({ subcommands = [] }: CommandSpec, word: string): CommandSpec {
  const child = subcommands.find(({ name, aliases }) => name === word || aliases?.includes(word));
  if (child) return child;
  throw new LwtError('not_found', `There is no command "${word}"`, { hint: 'lwt describe lists them all.' });
}

function description(spec: CommandSpec): Json {
  const options = ownOptions(spec);
  const namesOf = ({ flags }: OptionSpec): string[] =>
    [...flags.matchAll(/(?:^|\s)--?([\w-]+)/g)].map(([, name = '']) => name).reverse();
  const flags = options
    .filter(({ standsFor }) => !standsFor)
    .map((option) => {
      const [name, ...short] = namesOf(option);
      return {
        name,
        aliases: [...short, ...options.filter(({ standsFor }) => standsFor === name).flatMap(namesOf)],
        usage: option.description,
        type: option.flags.includes('<') ? 'string' : 'bool',
        default: '',
      };
    });
  return {
    name: spec.name,
    usage: spec.summary,
    args_usage: (spec.arguments ?? []).map(({ syntax }) => syntax).join(' '),
    flags,
    subcommands: (spec.subcommands ?? []).map(description),
  };
}
