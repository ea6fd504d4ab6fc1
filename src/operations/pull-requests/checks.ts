import { explainError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { pollFor } from '../../base/pause.ts';
import type { Check, CheckState, Forge, PullRequest } from '../../forge/forge.ts';
import { overallState } from '../../forge/forge.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';

/** `not started`: it has none yet, but was pushed so lately that some may come. Null: it has none. */
export type ChecksState = CheckState | 'not started' | null;

export interface ChecksReport {
  state: ChecksState;
  checks: Check[];
  /** The patterns of `required_checks` that no check has passed for. */
  unmet: string[];
}

/** Failures in a row that a watch sits out. Each of them has been tried three times already. */
const MOST_HICCUPS = 5;

export async function readChecks(
  { config: { settings } }: Workspace,
  forge: Forge,
  pull: PullRequest,
): Promise<ChecksReport> {
  const checks = await forge.checks(pull);
  const { default: picomatch } = await import('picomatch');
  // A name is no path, so a star also covers its slashes. The workflow before a job's name, and the event after it, are optional.
  const flat = (text: string): string => text.replaceAll('/', '\u2215');
  const named = (pattern: string): Check[] =>
    checks.filter(({ name }) =>
      [name, name.replace(/ \([a-z_]+\)$/, '')]
        .flatMap((each) => [each, each.replace(/^.*? \/ /, '')])
        .some((each) => each === pattern || picomatch.isMatch(flat(each), flat(pattern), { dot: true })),
    );
  const unmet = settings.required_checks.filter(
    (pattern) => !named(pattern).some(({ state }) => state === 'passed'),
  );
  const isAwaited = checks.length === 0 || unmet.some((pattern) => named(pattern).length === 0);
  const isFresh = Math.abs(Date.now() - (pull.updatedAt ?? 0)) < settings.checks_grace * 1000;
  const state = overallState(checks);
  return {
    checks,
    unmet,
    state: isAwaited && isFresh && [null, 'passed', 'skipped'].includes(state) ? 'not started' : state,
  };
}

/** Resolves once no check is running or expected, or one has failed or is blocked. */
export async function waitForChecks(
  workspace: Workspace,
  forge: Forge,
  pull: PullRequest,
  ui: Ui,
): Promise<ChecksReport> {
  return watchForge(ui, async () => {
    const report = await readChecks(workspace, forge, pull);
    if (!isUnderWay(report)) return report;
    ui.transfer(
      `Waiting for ${firstFew(report.checks.filter(({ state }) => state === 'pending').map(({ name }) => name)) || 'checks to start'}`,
    );
    return undefined;
  });
}

export function isUnderWay({ state }: ChecksReport): boolean {
  return state === 'pending' || state === 'not started';
}

/** Asks the forge until it has an answer, through a short outage too. */
export async function watchForge<Answer>(ui: Ui, ask: () => Promise<Answer | undefined>): Promise<Answer> {
  let hiccups = 0;
  const patiently = async (): Promise<Answer | undefined> => {
    try {
      const answer = await ask();
      hiccups = 0;
      return answer;
    } catch (error) {
      if (explainError(error).code !== 'network' || ++hiccups >= MOST_HICCUPS) throw error;
      ui.transfer(`${explainError(error).message}; asking again`);
      return undefined;
    }
  };
  return (await pollFor(patiently, ui.signal)) as Answer;
}
