import { spawnSync } from 'node:child_process';
import { basename, join, relative } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { projectRoot } from '../project-root.ts';
import { type Bench, launchAndSettle, timeBesideN, workedOnFile } from './bench.ts';
import { measureKeys } from './interaction.ts';
import { measureIdle } from './live.ts';
import type { Baseline } from './report.ts';
import { wallTime } from './statistics.ts';

/** The busy ones run a hook before and after each tool. The other three wait for a permission. */
const BUSY_AGENTS = 7;
const EVENT_EVERY_MS = 1500;
const SCRIPTS = [...Array<string>(BUSY_AGENTS).fill('chatter'), ...Array<string>(3).fill('ask')];

export async function measureWarning(bench: Bench): Promise<void> {
  const { sandbox, paths, main, report } = bench;
  const [rival = main, cwd = main] = paths.slice(1);
  const file_path = join(cwd, relative(rival, workedOnFile(bench, rival)));
  let session = 0;
  const edit = (): void => {
    const input = JSON.stringify({
      hook_event_name: 'PreToolUse',
      session_id: session++,
      cwd,
      tool_name: 'Edit',
      tool_input: { file_path },
    });
    if (!sandbox.run('lwt', ['agent', 'hook', 'claude', '--warn-conflicts'], { input }))
      throw new Error('The hook gave no warning');
  };
  sandbox.run('lwt', ['agent', 'prepare-warnings'], { cwd });
  const time = await timeBesideN(bench, () => wallTime(edit));
  report.addBeside("An agent's hook that warns of a conflict", time, { n: 3 }, { n: 2 });
  sandbox.run('rm', ['-rf', join(sandbox.home, '.local/state/lwt/agents')]);
}

/** The idle and key figures again, with ten scripted agents in tmux. */
export async function measureWithAgents(bench: Bench, baseline: Baseline): Promise<void> {
  const { sandbox, paths, report } = bench;
  sandbox.run('lwt', ['agent', 'setup', '--agent', 'claude']);
  report.section('The same, with ten agents', baseline);
  try {
    for (const [at, script] of SCRIPTS.entries()) {
      const path = paths[at + 1] ?? '';
      sandbox.run('tmux', [
        'new-session',
        '-d',
        '-s',
        basename(path),
        '-c',
        path,
        'node',
        join(projectRoot, 'test/stand-ins/agent.mjs'),
        script,
      ]);
      // Agents do not work in step, as scripts that started together would.
      await delay(EVENT_EVERY_MS / BUSY_AGENTS);
    }
    await delay(5000);
    const screen = await launchAndSettle(bench, 15 * baseline.g);
    await screen.waitFor((text) => text.includes('3 waiting'));
    await measureIdle(bench, screen);
    await measureKeys(bench, screen);
    await screen.quit();
  } finally {
    spawnSync('tmux', ['kill-server'], { env: sandbox.env });
  }
}
