import { type CommandSpec, GLOBAL_OPTIONS, ownOptions } from '../../src/cli/command.ts';
import { loadRootCommand } from '../../src/cli/registry.ts';
import { code, GENERATED_NOTE, page, table } from './markdown.ts';

export async function commandsPage(): Promise<string> {
  return page(
    '# Commands',
    GENERATED_NOTE,
    'JSON shapes and exit codes are in [Scripting](scripting.md). Every command takes these options:',
    table(
      ['Option', 'Does'],
      GLOBAL_OPTIONS.map(({ flags, description }) => [code(flags), description]),
    ),
    ...commandSections(await loadRootCommand(), []),
  );
}

function commandSections(spec: CommandSpec, parents: string[]): string[] {
  const path = [...parents, spec.name];
  const usage = [...path, ...(spec.arguments ?? []).map(({ syntax }) => syntax)].join(' ');
  const rows = [
    ...(spec.arguments ?? []).map(({ syntax, description }) => [code(syntax), description]),
    ...ownOptions(spec).map(({ flags, description }) => [code(flags), description]),
  ];
  const own = [
    `## ${code(usage)}`,
    `${spec.summary.replace(/\.$/, '')}.${spec.aliases ? ` Also ${spec.aliases.map(code).join(', ')}.` : ''}`,
    table(['Argument', 'Does'], rows),
    `\`\`\`sh\n${spec.examples.join('\n')}\n\`\`\``,
  ];
  return [
    ...(spec.run ? own : []),
    ...(spec.subcommands ?? []).flatMap((child) => commandSections(child, path)),
  ];
}
