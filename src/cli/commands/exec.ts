import { LwtError } from '../../base/errors.ts';
import { type Approved, fromUser } from '../../config/approved.ts';
import type { CustomCommand } from '../../config/command-schema.ts';
import { normalizeKey } from '../../config/key-syntax.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { commandFailure, shellQuote } from '../../launchers/shell.ts';
import { customCommands, plainCommand, STANDARD_COMMANDS } from '../../operations/commands/command-table.ts';
import { approveCommand, commandArgv, runCustomCommand } from '../../operations/commands/run-command.ts';
import { worktreeVariables } from '../../operations/commands/variables.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import type { Ui } from '../../operations/ui.ts';
import { findWorktree, requireFolder } from '../../operations/worktrees/find-worktree.ts';
import { capture } from '../../system/process.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import { type CommandSpec, type Invocation, TRUST_OPTION } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorkspace } from '../open.ts';
import { printMessage, write } from '../output.ts';

interface Run {
  name: string;
  path: string;
  command: string;
  exit_code: number;
  stdout?: string;
  stderr?: string;
  session?: string;
}

export const command: CommandSpec = {
  name: 'exec',
  summary: 'Run a command, or the custom command of a key, in one worktree or in all',
  arguments: [
    {
      syntax: '[command...]',
      description: 'After --: a program and its arguments, or one quoted shell line',
    },
  ],
  options: [
    {
      flags: '-w, --worktree <name>',
      description: 'Where to run; the current worktree when left out',
      complete: 'worktree',
    },
    { flags: '--workspace <name>', description: "LazyWorktree's name for --worktree", complete: 'worktree' },
    { flags: '--all', description: 'Run in every worktree, one after another, with labelled output' },
    { flags: '-k, --key <key>', description: 'Run the custom command on this key' },
    TRUST_OPTION,
  ],
  examples: ['lwt exec -w login -- npm test', "lwt exec --all -- 'git log -1 | cat'", 'lwt exec --key t'],
  async run(invocation) {
    const name = invocation.value('worktree') ?? invocation.value('workspace');
    const isEverywhere = invocation.has('all');
    if (isEverywhere && name !== undefined)
      throw new LwtError('usage', '--all and --worktree exclude each other', { hint: 'Give one of them.' });
    const workspace = await openWorkspace(invocation);
    const ui = commandLineUi();
    const toRun = await chosenCommand(invocation, workspace, ui);
    const targets = isEverywhere
      ? workspace.worktrees
      : [requireFolder(findWorktree(workspace.worktrees, name))];
    const runs: Run[] = [];
    for (const worktree of targets) {
      if (worktree.isMissing) printMessage(`[${worktree.label}] skipped: its folder is missing`);
      else runs.push(await runIn(workspace, worktree, toRun, ui, invocation));
    }
    return {
      json: isEverywhere ? runs : runs[0],
      exitCode: runs.find((run) => run.exit_code !== 0)?.exit_code,
    };
  },
};

async function chosenCommand(
  invocation: Invocation,
  workspace: Workspace,
  ui: Ui,
): Promise<Approved<CustomCommand>> {
  const { args } = invocation;
  const written = invocation.value('key');
  if ((written === undefined) === (args.length === 0)) {
    throw new LwtError('usage', 'exec needs either --key KEY or a command after --', {
      hint: 'See lwt exec --help.',
    });
  }
  if (written === undefined)
    return fromUser(plainCommand(args.length === 1 ? (args[0] ?? '') : args.map(shellQuote).join(' ')));
  const key = normalizeKey(written) ?? written;
  const standard = Object.entries(STANDARD_COMMANDS).map(([each, command]) => ({
    key: each,
    command,
    isFromRepository: false as const,
  }));
  const known = [...customCommands(workspace), ...standard];
  const entry = known.find((candidate) => candidate.key === key);
  if (entry) return approveCommand(workspace, entry, ui, invocation.has('trust'));
  throw new LwtError('not_found', `No command is on the key "${written}"`, {
    hint: `These have one: ${[...new Set(known.map((each) => each.key))].join(' ')}.`,
  });
}

async function runIn(
  workspace: Workspace,
  worktree: Worktree,
  toRun: Approved<CustomCommand>,
  ui: Ui,
  { has }: Invocation,
): Promise<Run> {
  const identity = { name: worktree.name, path: worktree.path, command: toRun.command };
  const opensElsewhere = toRun.tmux || toRun.zellij || toRun.new_tab;
  if (opensElsewhere || !(has('all') || has('json'))) {
    // Only what needs the terminal gets it, so that a pipe or redirection on lwt still receives the output.
    const needsTerminal = !has('all') && (opensElsewhere || process.stdout.isTTY);
    const stay = <Spec>(spec: Spec): Spec => (spec && has('all') ? { ...spec, attach: false } : spec);
    const adapted = { ...toRun, tmux: stay(toRun.tmux), zellij: stay(toRun.zellij) };
    const { exitCode, session } = await runCustomCommand(
      workspace,
      worktree,
      adapted,
      needsTerminal ? ui : { ...ui, terminal: undefined },
    );
    if (session?.instructions) printMessage(session.instructions);
    return { ...identity, exit_code: exitCode, session: session?.name };
  }
  const labeller = lineLabeller(`[${sanitize(worktree.label)}] `);
  const env = await worktreeVariables(workspace, worktree);
  const { exitCode, stdout, stderr } = await capture(commandArgv(toRun, worktree.path, env, false), {
    cwd: worktree.path,
    env,
    signal: ui.signal,
    onOutput: has('json') ? undefined : labeller.add,
  });
  labeller.end();
  if (exitCode !== 0)
    printMessage(`[${worktree.label}] ${commandFailure(toRun.command, exitCode, stderr).message}`);
  return { ...identity, exit_code: exitCode, stdout, stderr };
}

function lineLabeller(label: string): { add(text: string, stream: 'stdout' | 'stderr'): void; end(): void } {
  const unfinished = { stdout: '', stderr: '' };
  const add = (text: string, stream: 'stdout' | 'stderr'): void => {
    const lines = (unfinished[stream] + text).split('\n');
    unfinished[stream] = lines.pop() ?? '';
    write(process[stream], lines.map((line) => `${label}${line}\n`).join(''));
  };
  const end = (): void => {
    for (const stream of ['stdout', 'stderr'] as const) if (unfinished[stream]) add('\n', stream);
  };
  return { add, end };
}
