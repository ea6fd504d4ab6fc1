import { LwtError } from '../base/errors.ts';
import { expandPath, expandVariables } from '../base/expand.ts';
import type { Approved } from '../config/approved.ts';
import type { ContainerSpec } from '../config/container-schema.ts';
import { findProgram } from '../system/find-program.ts';
import type { Argv } from '../system/process.ts';

interface ContainerRun {
  command: Approved<string>;
  /** On the host: what is mounted as the working directory. */
  folder: string;
  variables: Record<string, string>;
  hasTerminal: boolean;
}

export function containerArgv(
  spec: Approved<ContainerSpec>,
  { command, folder, variables, hasTerminal }: ContainerRun,
): Argv {
  const { working_dir: workingDir } = spec;
  const inside = { ...variables, WORKTREE_PATH: workingDir, MAIN_WORKTREE_PATH: workingDir };
  const own = Object.entries(spec.env).map(([name, value]) => [name, expandVariables(value, inside)]);
  const mounts = spec.mounts.map(({ source, target, read_only, options }) =>
    volume(expandPath(source, variables), target, [read_only ? 'ro' : '', options].filter(Boolean).join()),
  );
  const automatic = spec.mounts.some(({ target }) => target === workingDir)
    ? []
    : [volume(folder, workingDir, '')];
  const [entrypoint, ...args] = startOf(spec, command.trim());
  return [
    runtimeOf(spec.runtime),
    'run',
    '--rm',
    ...(spec.interactive || hasTerminal ? ['-it'] : []),
    ...['-w', workingDir],
    ...[...automatic, ...mounts].flatMap((each) => ['-v', each]),
    ...[...Object.entries(inside), ...own].flatMap(([name, value]) => ['-e', `${name}=${value}`]),
    ...spec.extra_args,
    ...(entrypoint ? ['--entrypoint', entrypoint] : []),
    spec.image,
    ...args,
    ...spec.args,
  ];
}

/** The entrypoint, and its first arguments. */
function startOf({ entrypoint, args }: ContainerSpec, command: string): string[] {
  if (command === '') return [entrypoint];
  if (!entrypoint && /^[\w./+-]+$/.test(command)) return [command];
  const isShell = /^$|(^|\/)(ba|da|a|z)?sh$/.test(entrypoint);
  // After `done` or a bracket, even an empty "$@" is a syntax error.
  return isShell
    ? [entrypoint || 'sh', '-c', args.length > 0 ? `${command} "$@"` : command, '_']
    : [entrypoint, command];
}

function volume(source: string, target: string, options: string): string {
  if (source === '' || source.includes(':'))
    throw new LwtError('config', `"${source}" cannot be mounted on ${target}`, {
      hint: 'Give a path that has no colon, and set the variables that it uses.',
    });
  return [source, target, options].filter(Boolean).join(':');
}

function runtimeOf(configured: string): string {
  const found = (configured ? [configured] : ['podman', 'docker']).find(findProgram);
  if (found) return found;
  throw new LwtError(
    'refused',
    `That command runs in a container, and ${configured ? `${configured} is not` : 'neither podman nor docker is'} installed`,
    { hint: 'Install it. The command is never run on the host instead.' },
  );
}
