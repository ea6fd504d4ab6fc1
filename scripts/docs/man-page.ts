import { version } from '../../package.json';
import { keyEntries, SCOPE_TITLES } from '../../src/actions/screen/help.ts';
import { builtInActions } from '../../src/actions/table.ts';
import { type CommandSpec, GLOBAL_OPTIONS, ownOptions } from '../../src/cli/command.ts';
import { loadRootCommand } from '../../src/cli/registry.ts';
import type { Scope } from '../../src/store/state.ts';

const FILES = [
  ['~/.config/lwt/config.yaml', 'Your settings. lwt config init writes a commented example.'],
  ['.wt', "The repository's hooks and commands, in its main worktree."],
  ['.git/lwt/', 'Notes, the journal and the trash.'],
  ['~/.local/state/lwt/', 'Trust, known repositories, ports and history.'],
];
const EXIT_CODES =
  '0 done, 1 failed, 2 bad usage or config, 3 conflict, 4 not in a repository, 5 refused for safety, 6 login needed, 7 not found, 8 network, 130 cancelled.';

export async function manPage(): Promise<string> {
  const root = await loadRootCommand();
  const keys = (['worktrees', 'status', 'log', 'global', 'list'] satisfies Scope[]).flatMap((scope) => [
    `.SS ${SCOPE_TITLES[scope]}`,
    ...keyEntries(builtInActions, scope).map(item),
  ]);
  return `${[
    `.TH LWT 1 "" "lwt ${version}"`,
    '.SH NAME\nlwt \\- a terminal UI and CLI for git worktrees',
    '.SH SYNOPSIS\n.B lwt\n[command] [options]',
    `.SH DESCRIPTION\n${roff(root.summary)}`,
    '.SH OPTIONS',
    ...[...ownOptions(root), ...GLOBAL_OPTIONS].map(({ flags, description }) => item([flags, description])),
    '.SH COMMANDS',
    ...(root.subcommands ?? []).flatMap((spec) => commandItems(spec, 'lwt')),
    '.SH KEYS',
    ...keys,
    '.SH FILES',
    ...FILES.map(item),
    `.SH EXIT STATUS\n${EXIT_CODES}`,
  ].join('\n')}\n`;
}

function commandItems(spec: CommandSpec, parent: string): string[] {
  const path = `${parent} ${spec.name}`;
  const usage = [path, ...(spec.arguments ?? []).map(({ syntax }) => syntax)].join(' ');
  const own = [
    item([usage, spec.summary]),
    '.RS',
    ...ownOptions(spec).map(({ flags, description }) => item([flags, description])),
    '.RE',
  ];
  return [
    ...(spec.run ? own : []),
    ...(spec.subcommands ?? []).flatMap((child) => commandItems(child, path)),
  ];
}

function item([term = '', meaning = '']: string[]): string {
  return `.TP\n\\fB${roff(term)}\\fR\n${roff(meaning)}`;
}

function roff(text: string): string {
  const escaped = text.replaceAll('\\', '\\e').replaceAll('-', '\\-');
  return `\\&${escaped.replace(/[^ -~]/g, (character) => `\\[u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}]`)}`;
}
