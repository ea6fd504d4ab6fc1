import { Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { closest } from '../base/closest.ts';
import { LwtError } from '../base/errors.ts';
import {
  type CommandSpec,
  GLOBAL_OPTIONS,
  type Invocation,
  longFlag,
  type OptionSpec,
  ownOptions,
} from './command.ts';

export type Parsed = { spec: CommandSpec; invocation: Invocation } | { text: string };

/** The command to run, or the help or version text that was asked for. */
export function parseArguments(root: CommandSpec, argv: string[]): Parsed {
  const given = new Map<string, string[]>();
  let chosen: { spec: CommandSpec; args: string[] } | undefined;
  let printed = '';

  function build(spec: CommandSpec, command: Command, path: string): void {
    command
      .description(spec.summary)
      .aliases([...(spec.aliases ?? [])])
      .configureHelp({ subcommandTerm: (child) => [child.name(), ...child.aliases()].join(', ') })
      .helpOption('-h, --help', 'Show this help')
      .addHelpText('after', `\nExamples:\n${spec.examples.map((example) => `  ${example}`).join('\n')}`)
      .configureOutput({ writeOut: (text) => (printed += text), writeErr: () => undefined })
      .exitOverride((error) => {
        const [word = '-'] = command.args;
        // The flags after a misspelt command are not this command's to judge.
        if (spec.subcommands && error.code === 'commander.unknownOption' && !word.startsWith('-'))
          throw unknownCommand(spec, word, path);
        throw error.exitCode === 0 ? error : usageError(error.message.replace(/^error: /, ''), path);
      })
      .action(() => {
        const [word] = command.args;
        if (spec.subcommands && (word !== undefined || !spec.run)) throw unknownCommand(spec, word, path);
        chosen = { spec, args: command.args };
      });
    for (const option of [...ownOptions(spec), ...GLOBAL_OPTIONS]) addOption(command, option, given);
    for (const { syntax, description } of spec.arguments ?? []) command.argument(syntax, description);
    command.allowExcessArguments(spec.subcommands !== undefined);
    if (spec.group) command.helpGroup(`${spec.group}:`);
    if (spec.subcommands?.[0]?.group)
      command.commandsGroup(`${spec.subcommands.findLast(({ group }) => group)?.group}:`);
    if (spec.subcommands) command.helpCommand('help [command]', 'Show the help of a command');
    for (const child of spec.subcommands ?? [])
      build(child, command.command(child.name, { hidden: child.isHidden }), `${path} ${child.name}`);
  }

  const program = new Command('lwt')
    .enablePositionalOptions()
    .version(`lwt ${version}`, '--version', 'Show the version');
  build(root, program, 'lwt');
  try {
    program.parse(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
  }
  if (!chosen) return { text: printed.trimEnd() };
  const values = (name: string): string[] => given.get(`--${name}`) ?? [];
  const invocation = {
    args: chosen.args,
    values,
    has: (name: string) => given.has(`--${name}`),
    value: (name: string) => values(name).at(-1),
  };
  return { spec: chosen.spec, invocation };
}

function addOption(command: Command, spec: OptionSpec, given: Map<string, string[]>): void {
  const option = new Option(spec.flags, spec.description).hideHelp(spec.isHidden ?? false);
  const flag = spec.standsFor ? `--${spec.standsFor}` : longFlag(spec);
  if (Array.isArray(spec.complete)) option.choices(spec.complete);
  command.addOption(option);
  command.on(`option:${option.name()}`, (value: string | undefined) => {
    given.set(flag, [...(given.get(flag) ?? []), ...(value === undefined ? [] : [value])]);
  });
}

function unknownCommand({ subcommands = [] }: CommandSpec, word: string | undefined, path: string): LwtError {
  const names = subcommands.filter(({ isHidden }) => !isHidden).map(({ name }) => name);
  if (word === undefined) return usageError(`${path} needs one of: ${names.join(', ')}`, path);
  const suggestion = closest(word, [...names, ...subcommands.flatMap(({ aliases }) => aliases ?? [])]);
  return usageError(`unknown command '${word}'${suggestion ? ` (Did you mean ${suggestion}?)` : ''}`, path);
}

function usageError(message: string, path: string): LwtError {
  const sentence = message.replaceAll('\n', ' ').replace(/^(?!lwt)./, (letter) => letter.toUpperCase());
  return new LwtError('usage', sentence, { hint: `See ${path} --help.` });
}
