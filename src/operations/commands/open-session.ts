import { LwtError } from '../../base/errors.ts';
import type { Multiplexer, SessionPlan } from '../../launchers/multiplexer.ts';
import { shellQuote } from '../../launchers/shell.ts';
import { openTerminalTab } from '../../launchers/terminal-tab.ts';
import { requireProgram } from '../../system/find-program.ts';
import { runAttached } from '../../system/process.ts';
import type { Ui } from '../ui.ts';
import type { SessionSpec } from './sessions.ts';

export interface SessionOutcome {
  name: string;
  /** `switched`: this client now shows it. `visited`: the user was attached and is back, or it is in a new tab. */
  result: 'switched' | 'visited' | 'running';
  /** How to get there, when lwt did not take the user. */
  instructions?: string;
}

export async function openSession(
  multiplexer: Multiplexer,
  wanted: SessionPlan,
  { attach, on_exists }: Pick<SessionSpec, 'attach' | 'on_exists'>,
  ui: Ui,
  inNewTab = false,
): Promise<SessionOutcome> {
  requireProgram(multiplexer.name);
  const taken = new Set((await multiplexer.list()).map(({ name }) => name));
  // A default name holds the worktree's name, which may have changed, and its tag, which has not.
  const renamed = wanted.name.endsWith(wanted.tag)
    ? [...taken].find((name) => name.endsWith(wanted.tag))
    : undefined;
  const plan = { ...wanted, name: renamed ?? wanted.name };
  for (let number = 1; on_exists === 'new' && taken.has(plan.name); number++)
    plan.name = multiplexer.validName(`${wanted.name}-${number}`);
  if (!taken.has(plan.name)) await multiplexer.create(plan);
  else if (on_exists === 'kill') {
    // The client moves first: killing the session under it would end the client too.
    const shouldMove = attach && !inNewTab && multiplexer.isInside();
    await multiplexer.replace(plan, async () => void (shouldMove && (await multiplexer.switchTo(plan.name))));
  }
  if (!attach) return leftRunning(multiplexer, plan.name);
  if (!inNewTab) return enterSession(multiplexer, plan.name, ui);
  await openTerminalTab({
    title: plan.name,
    cwd: plan.cwd,
    variables: {},
    argv: multiplexer.attachArgv(plan.name),
  });
  return { name: plan.name, result: 'visited' };
}

/** Inside the multiplexer this moves the client, as attaching would nest one session in another. */
export async function enterSession(multiplexer: Multiplexer, name: string, ui: Ui): Promise<SessionOutcome> {
  if (multiplexer.isInside())
    return (await multiplexer.switchTo(name)) ? { name, result: 'switched' } : leftRunning(multiplexer, name);
  if (!ui.terminal) return leftRunning(multiplexer, name);
  const { exitCode } = await ui.terminal.lend((output) =>
    runAttached(multiplexer.attachArgv(name), { output }),
  );
  if (exitCode !== 0)
    throw new LwtError('failed', `${multiplexer.name} could not attach to ${name}`, {
      hint: leftRunning(multiplexer, name).instructions,
    });
  return { name, result: 'visited' };
}

function leftRunning(multiplexer: Multiplexer, name: string): SessionOutcome {
  const inside =
    multiplexer.name === 'tmux'
      ? `tmux switch-client -t ${shellQuote(`=${name}`)}`
      : "zellij's session manager (Ctrl-o w)";
  const way = multiplexer.isInside() ? inside : multiplexer.attachArgv(name).map(shellQuote).join(' ');
  // zsh would expand a bare leading equals sign.
  return {
    name,
    result: 'running',
    instructions: `Session ${name} is running. Go there with: ${way.replace(/ (=\S+)$/, " '$1'")}`,
  };
}
