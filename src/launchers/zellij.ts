import { tmpdir } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { LwtError } from '../base/errors.ts';
import { shortHash } from '../base/short-hash.ts';
import { writeAtomically } from '../storage/atomic-write.ts';
import { userStatePath } from '../storage/record-file.ts';
import { findProgram } from '../system/find-program.ts';
import { capture, captureOrFail } from '../system/process.ts';
import type { Multiplexer, SessionPlan } from './multiplexer.ts';
import { zellijLayout } from './zellij-layout.ts';

const TIMEOUT = { timeoutMs: 15_000 };
// As minor * 100 + patch.
const BACKGROUND_LAYOUTS = 4001;
const ONE_LINE_STATUS_BAR = 4100;
const SWITCH_SESSION = 4400;

export const zellij: Multiplexer = {
  name: 'zellij',
  isInside: () => process.env.ZELLIJ !== undefined,

  validName(wanted, tag) {
    const name = wanted.replace(/[/\\:\p{Control}]/gu, '-').replace(/^[-.\s]+/, '') || 'lwt';
    const room = longestName();
    if (Buffer.byteLength(name) <= room) return name;
    const start = [...name];
    while (start.length > 0 && Buffer.byteLength(start.join('')) > room - 7) start.pop();
    return `${start.join('')}${start.length > 0 ? '-' : ''}${tag ?? shortHash(name)}`;
  },

  async list() {
    return (await allSessions())
      .filter(({ hasExited }) => !hasExited)
      .map(({ name }) => ({ multiplexer: 'zellij', name }));
  },

  create,

  async replace(plan, enter) {
    if (plan.name === process.env.ZELLIJ_SESSION_NAME && zellij.isInside()) {
      throw new LwtError(
        'refused',
        `lwt is running in the session ${plan.name}, which it would have to kill`,
        {
          hint: 'Run this from another session.',
        },
      );
    }
    await end(plan.name);
    await create(plan);
    await enter();
  },

  end,

  ownSession: async () => process.env.ZELLIJ_SESSION_NAME,

  async switchTo(name) {
    if (name === process.env.ZELLIJ_SESSION_NAME) return true;
    if ((await version()) < SWITCH_SESSION) return false;
    await captureOrFail(['zellij', 'action', 'switch-session', name], TIMEOUT);
    return true;
  },

  attachArgv: (name) => ['zellij', 'attach', name],
};

/** Always in the background: the one way that means the same in every version, inside zellij and out. */
async function create(plan: SessionPlan): Promise<void> {
  const installed = await version();
  if (installed < BACKGROUND_LAYOUTS) {
    throw new LwtError('failed', 'This zellij is too old to start a session with a layout', {
      hint: 'Upgrade to 0.40.1 or newer.',
    });
  }
  // An exited session keeps its name, and attaching would bring back its old layout instead of this one.
  if ((await allSessions()).some(({ name }) => name === plan.name))
    await capture(['zellij', 'delete-session', '--force', plan.name], TIMEOUT);
  // The file stays, because the server may read it again.
  const layout = userStatePath('zellij', `${shortHash(plan.name)}.kdl`);
  writeAtomically(layout, zellijLayout(plan, installed < ONE_LINE_STATUS_BAR ? 2 : 1));
  const argv = [
    'zellij',
    'attach',
    '--create-background',
    plan.name,
    'options',
    '--default-layout',
    layout,
  ] as const;
  await captureOrFail(argv, { ...TIMEOUT, cwd: plan.cwd, env: plan.variables });
}

/** `kill-session` returns while the server is still closing its socket. */
async function end(name: string): Promise<void> {
  await captureOrFail(['zellij', 'kill-session', name], TIMEOUT);
  const deadline = Date.now() + TIMEOUT.timeoutMs;
  while ((await zellij.list()).some((session) => session.name === name)) {
    if (Date.now() > deadline)
      throw new LwtError('unresponsive', `The zellij session ${name} does not end`, {
        hint: 'Close it in zellij, then try again.',
      });
    await delay(50);
  }
}

async function allSessions(): Promise<{ name: string; hasExited: boolean }[]> {
  if (!findProgram('zellij')) return [];
  // With none it exits with 1.
  const { stdout } = await capture(['zellij', 'list-sessions', '-n'], TIMEOUT);
  return [...stdout.matchAll(/^(.+) \[Created [^\]]*\](.*)$/gm)].map(([, name = '', suffix = '']) => ({
    name,
    hasExited: suffix.includes('EXITED'),
  }));
}

async function version(): Promise<number> {
  const [major = 0, minor = 0, patch = 0] =
    (await captureOrFail(['zellij', '--version'], TIMEOUT)).match(/\d+/g)?.map(Number) ?? [];
  return major * 100_000 + minor * 100 + patch;
}

/** The name is the last part of a socket's path, which the system limits. */
function longestName(): number {
  const { ZELLIJ_SOCKET_DIR, XDG_RUNTIME_DIR } = process.env;
  const isMac = process.platform === 'darwin';
  const base =
    ZELLIJ_SOCKET_DIR ??
    (XDG_RUNTIME_DIR && !isMac ? `${XDG_RUNTIME_DIR}/zellij` : `${tmpdir()}/zellij-${process.getuid?.()}`);
  return (isMac ? 103 : 107) - Buffer.byteLength(`${base}/contract_version_1/`);
}
