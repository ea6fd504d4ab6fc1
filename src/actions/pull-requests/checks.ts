import { fromUser } from '../../config/approved.ts';
import type { Check, Forge } from '../../forge/forge.ts';
import { checkMark, worstFirst } from '../../format/pulls.ts';
import { openInBrowser } from '../../launchers/browser.ts';
import { commandFailure, shellArgv } from '../../launchers/shell.ts';
import { worktreeVariables } from '../../operations/commands/variables.ts';
import { slug } from '../../operations/create/naming.ts';
import { forgeOf, requirePull } from '../../operations/pull-requests/pull-requests.ts';
import { chooseFromMenu, pick } from '../../store/dialogs.ts';
import { rememberChecks } from '../../store/live/pull-reader.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { runAttached } from '../../system/process.ts';
import { span } from '../../terminal/line.ts';
import { plainOutputLines, sanitizeBlock } from '../../terminal/sanitize.ts';
import type { ActionContext } from '../machinery/action.ts';
import { showLog } from '../machinery/confirm.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { runInBackground, runTask } from '../machinery/task.ts';

export async function browseChecks(context: ActionContext, wantsLog = false): Promise<void> {
  const { forge, pull, checks } = await runTask(
    context,
    'Fetching checks',
    async (workspace, { signal }) => {
      const found = await forgeOf(workspace, signal);
      const current = await requirePull(workspace, found, chosenWorktree(context.state));
      return { forge: found, pull: current, checks: await found.checks(current) };
    },
    { changesNothing: true, holdsKeys: false },
  );
  rememberChecks(pull, checks);
  if (checks.length === 0) return say('info', `${forge.sigil}${pull.number} has no checks`);
  const [worst] = worstFirst(checks);
  if (wantsLog && worst)
    return readLog(context, forge, worstFirst(checks).find(({ jobId }) => jobId !== null) ?? worst);
  const items = worstFirst(checks).map((value) => ({
    label: value.name,
    prefix: [checkMark(value.state), span(' ')],
    detail: value.state,
    value,
  }));
  const check = await pick({
    title: `Checks of ${forge.sigil}${pull.number}`,
    items,
    showLog: (chosen) => readLog(context, forge, chosen),
  });
  if (check) await actOnCheck(context, forge, check);
}

async function actOnCheck(context: ActionContext, forge: Forge, check: Check): Promise<void> {
  const { name, url, jobId } = check;
  const rerun = (id: number): void =>
    runInBackground(context, `Restarting ${name}`, () =>
      forge.rerunJob(id).then(() => say('success', `${name} is running again`)),
    );
  const items = [
    ...(jobId === null
      ? []
      : [
          { label: 'Read the log', key: 'l', value: () => readLog(context, forge, check) },
          { label: 'Run it again', key: 'r', value: () => rerun(jobId) },
        ]),
    ...(url === null ? [] : [{ label: 'Open in the browser', key: 'o', value: () => openInBrowser(url) }]),
  ];
  if (items.length === 0) return say('info', `${name} has no page or log`);
  await (await chooseFromMenu<() => unknown>({ title: name, items }))?.();
}

async function readLog(
  context: ActionContext,
  forge: Forge,
  { name, jobId, runId, startedAt = '' }: Check,
): Promise<void> {
  if (jobId === null) return say('info', `${name} has no log that lwt can fetch`);
  const log = await runTask(context, 'Fetching the log', () => forge.jobLog(jobId), {
    changesNothing: true,
    holdsKeys: false,
  });
  const script = currentWorkspace().config.settings.ci_script_pager.trim();
  if (!script) return showLog(name, log.replace(/^\ufeff?\d{4}-\d\d-\d\dT\S+Z /gm, ''));
  const worktree = chosenWorktree(context.state);
  await runTask(
    context,
    name,
    async (workspace, { terminal }) => {
      const env = {
        ...(await worktreeVariables(workspace, worktree)),
        LW_CI_JOB_NAME: name,
        LW_CI_JOB_NAME_CLEAN: slug(name).toLowerCase(),
        LW_CI_RUN_ID: String(runId ?? ''),
        LW_CI_STARTED_AT: startedAt,
      };
      // A log's own escape codes must not reach the terminal through a pager that passes them on.
      const input = `${sanitizeBlock(plainOutputLines(log).join('\n'))}\n`;
      const { exitCode = 0 } =
        (await terminal?.lend((output) =>
          runAttached(shellArgv(fromUser(script)), { cwd: worktree.path, env, input, output }),
        )) ?? {};
      if (exitCode !== 0 && exitCode < 128) throw commandFailure(script, exitCode);
    },
    { changesNothing: true },
  );
}
