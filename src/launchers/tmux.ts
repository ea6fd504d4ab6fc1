import { findProgram } from '../system/find-program.ts';
import { type Argv, capture, captureOrFail } from '../system/process.ts';
import { sanitize } from '../terminal/sanitize.ts';
import type { Multiplexer, PanePlan, SessionPlan } from './multiplexer.ts';
import { ownSocket } from './tmux-panes.ts';

const TAG_OPTION = '@lwt_worktree';
const TIMEOUT = { timeoutMs: 10_000 };

export const tmux: Multiplexer = {
  name: 'tmux',
  isInside: () => Boolean(process.env.TMUX),
  // Versions differ in what they do with these, and `.` and `:` would split a target.
  validName: (wanted) => wanted.replace(/[.:\\$#;\p{Control}]/gu, '-') || 'lwt',

  async list() {
    if (!findProgram('tmux')) return [];
    // With no server running it fails, which means no sessions.
    const { stdout } = await capture(
      ['tmux', '-u', 'list-sessions', '-F', `#{${TAG_OPTION}} #{session_name}`],
      TIMEOUT,
    );
    return [...stdout.matchAll(/^(\S*) (.+)$/gm)].map(([, tag, name = '']) => ({
      multiplexer: 'tmux',
      name,
      tag,
    }));
  },

  create,

  // The old session goes last, because lwt itself may be running in it.
  async replace(plan, enter) {
    const retired = `${plan.name}-retired-${process.pid}`;
    await run('rename-session', '-t', `=${plan.name}:`, retired);
    try {
      await create(plan);
    } catch (error) {
      await run('rename-session', '-t', `=${retired}:`, '--', plan.name);
      throw error;
    }
    await enter().finally(() => run('kill-session', '-t', `=${retired}:`));
  },

  end: async (name) => void (await run('kill-session', '-t', `=${name}:`)),

  async ownSession() {
    const pane = process.env.TMUX_PANE;
    return tmux.isInside()
      ? run('display-message', '-p', ...(pane ? ['-t', pane] : []), '#{session_name}')
      : undefined;
  },

  async switchTo(name) {
    return (await capture(['tmux', 'switch-client', '-t', `=${name}:`], TIMEOUT)).exitCode === 0;
  },

  attachArgv(name): Argv {
    const socket = ownSocket();
    return ['tmux', ...(socket ? ['-S', socket] : []), 'attach-session', '-t', `=${name}`];
  },
};

/** A popup has no pane of its own. */
export function isInTmuxPopup(): boolean {
  return tmux.isInside() && !process.env.TMUX_PANE;
}

/** The terminal devices of a session's panes. */
export async function tmuxTerminals(session: string): Promise<string[]> {
  return (await run('list-panes', '-s', '-t', `=${session}:`, '-F', '#{pane_tty}')).split('\n');
}

export async function addTmuxWindow(session: string, title: string, pane: PanePlan): Promise<void> {
  await run('new-window', '-t', `=${session}:`, '-n', literal(sanitize(title)), ...paneArgs(pane));
}

async function create({ name, cwd, variables, tag, windows }: SessionPlan): Promise<void> {
  const environment = Object.entries(variables).flatMap(([key, value]) => ['-e', `${key}=${value}`]);
  const printPane = ['-d', '-P', '-F', '#{pane_id}'];
  const session = `=${name}:`;
  let isStarted = false;
  try {
    for (const {
      name: title,
      layout,
      panes: [first, ...others],
    } of windows) {
      const opening = isStarted
        ? ['new-window', '-t', session]
        : ['new-session', '-s', name, '-x', '200', '-y', '50', ...environment];
      // The session's own folder is the worktree, so a first pane that starts elsewhere changes folder itself.
      const start =
        isStarted || first.cwd === cwd ? paneArgs(first) : paneArgs({ cwd, argv: inFolder(first) });
      let pane = await run(...opening, ...printPane, '-n', literal(sanitize(title)), ...start);
      isStarted = true;
      for (const next of others) {
        const placement = [next.split === 'below' ? '-v' : '-h', ...(next.size ? ['-l', next.size] : [])];
        pane = await run('split-window', '-t', pane, ...printPane, ...placement, ...paneArgs(next));
        if (layout) await run('select-layout', '-t', pane, layout);
      }
    }
    await run('set-option', '-t', session, TAG_OPTION, tag);
  } catch (error) {
    // Half a session would be taken for the whole one next time.
    if (isStarted) await capture(['tmux', 'kill-session', '-t', session], TIMEOUT);
    throw error;
  }
}

function paneArgs({ cwd, argv }: PanePlan): string[] {
  return ['-c', literal(cwd), ...(argv ? ['--', ...argv] : [])];
}

function inFolder({ cwd, argv }: PanePlan): Argv {
  return ['/bin/sh', '-c', 'cd "$0" && exec "$@"', cwd, ...(argv ?? [process.env.SHELL || '/bin/sh'])];
}

/** Stops tmux from reading formats, which can run commands. It leaves `#[` alone, so that is not doubled. */
function literal(text: string): string {
  return text.replace(/#+(\[?)/g, (run, bracket) => (bracket ? run : run + run));
}

async function run(...args: string[]): Promise<string> {
  // An argument that ends in a semicolon would end the command.
  const escaped = args.map((arg) => arg.replace(/;$/, '\\;'));
  return (await captureOrFail(['tmux', '-u', ...escaped], TIMEOUT)).trimEnd();
}
