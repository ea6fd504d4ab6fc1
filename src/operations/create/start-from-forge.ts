import { LwtError } from '../../base/errors.ts';
import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import type { Forge, PullRequest, Ticket } from '../../forge/forge.ts';
import { branchRef } from '../../git/branches.ts';
import { configValue, remoteNames } from '../../git/config.ts';
import { deleteRefsUnder, isValidBranchName, readRef } from '../../git/refs.ts';
import { fetchRemotes } from '../../git/remotes.ts';
import { askScript, firstLine } from '../commands/ask-script.ts';
import { sourceVariables } from '../commands/variables.ts';
import { moveRef, setConfig } from '../journal/ref-steps.ts';
import type { Recorder } from '../journal/step-context.ts';
import { PULL_NUMBER_KEY, projectOf } from '../pull-requests/pull-requests.ts';
import { progressOf } from '../remote/remote.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import type { CreateRequest } from './create.ts';
import { generatedName, nameFromTemplate } from './name-suggestions.ts';

/** Reads `12`, `#12`, `!12` or a page's address. An address must be this project's. */
export function ticketNumber(typed: string, { project }: Forge): number {
  const [, path, inUrl] =
    /^https?:\/\/[^/]+\/(.+?)\/(?:-\/)?(?:pull|issues|merge_requests|work_items)\/(\d+)/.exec(typed.trim()) ??
    [];
  if (path && path.toLowerCase() !== project.path.toLowerCase()) {
    throw new LwtError('usage', `That address is in ${path}, and this repository is ${project.path}`, {
      hint: 'Run lwt in a clone of it, or set ci_remote.',
    });
  }
  const number = Number(inUrl ?? /^[#!]?(\d{1,9})$/.exec(typed.trim())?.[1]);
  if (number > 0) return number;
  throw new LwtError('usage', `"${typed}" is neither a number nor a pull request's or issue's address`, {
    hint: 'Give one such as 123.',
  });
}

export function requestForIssue(workspace: Workspace, issue: Ticket, ui: Ui): Promise<CreateRequest> {
  return describe(workspace, 'issue', issue, ui);
}

/**
 * A branch of one of our remotes is checked out under its own name. A stranger's fork gets a branch
 * named like the folder, as theirs may be `main`, and a remote of its own so that `git push` goes there.
 */
export async function requestForPull(
  workspace: Workspace,
  forge: Forge,
  pull: PullRequest,
  ui: Ui,
): Promise<CreateRequest> {
  const { repository } = workspace;
  const { gitConfig } = repository;
  const commit = await fetchHead(workspace, forge, pull, ui);
  const described = await describe(workspace, 'pr', pull, ui);
  const isUsable = isValidBranchName(pull.headBranch) && pull.headProject !== null;
  const forkRemote = `pr-${pull.number}`;
  const own = remoteNames(gitConfig).find(
    (remote) =>
      !/^pr-\d+$/.test(remote) &&
      projectOf(gitConfig, remote)?.toLowerCase() === pull.headProject?.toLowerCase(),
  );
  const remote = own ?? forkRemote;
  const trackingRef = `refs/remotes/${remote}/${pull.headBranch}`;
  const isTaken =
    own !== undefined &&
    (await readRef(repository, branchRef(pull.headBranch))) !== null &&
    configValue(gitConfig, `branch.${pull.headBranch}.remote`) !== own;
  const keepsName = isUsable && own !== undefined && !isTaken && pull.headBranch !== pull.baseBranch;
  const hasBranch = keepsName && (await readRef(repository, branchRef(pull.headBranch))) !== null;
  const upstream = isUsable
    ? { remote, merge: branchRef(pull.headBranch), ...(!keepsName && { pushremote: remote }) }
    : {};

  async function prepare(journal: Recorder, branch: string): Promise<void> {
    if (!isUsable) return;
    if (own === undefined) {
      const url = configValue(gitConfig, `remote.${forge.project.remote}.url`) ?? '';
      const settings = {
        url: url.replace(forge.project.path, () => pull.headProject ?? ''),
        fetch: `+${branchRef(pull.headBranch)}:${trackingRef}`,
        push: `${branchRef(branch)}:${branchRef(pull.headBranch)}`,
        tagopt: '--no-tags',
        // The fork may be deleted one day, which must not break fetching all remotes.
        skipfetchall: 'true',
      };
      for (const [key, value] of Object.entries(settings))
        await setConfig(journal, `remote.${forkRemote}.${key}`, [value]);
    }
    if (!(await readRef(repository, trackingRef)))
      await moveRef(journal, { ref: trackingRef, from: null, to: commit, holder: null }, 'fetch: by lwt');
  }

  return {
    ...described,
    skipsFetch: true,
    isForeign: own === undefined,
    branch: keepsName ? pull.headBranch : undefined,
    from: hasBranch ? undefined : commit,
    branchConfig: { ...upstream, [PULL_NUMBER_KEY]: String(pull.number) },
    prepareBranch: prepare,
  };
}

async function fetchHead(
  workspace: Workspace,
  forge: Forge,
  { number }: PullRequest,
  ui: Ui,
): Promise<string> {
  const landing = `refs/lwt/fetched/${process.pid}-${number}`;
  ui.progress(`Fetching ${forge.sigil}${number}`);
  await fetchRemotes(mainPath(workspace), progressOf(ui), [
    '--no-tags',
    '--',
    forge.project.remote,
    `+${forge.headRef(number)}:${landing}`,
  ]);
  const commit = await readRef(workspace.repository, landing);
  await deleteRefsUnder(workspace.repository, [landing]);
  if (commit) return commit;
  throw new LwtError('not_found', `${forge.project.remote} has no ${forge.headRef(number)}`);
}

/** The title and body reach the scripts on stdin and as variables, never as code. */
async function describe(
  workspace: Workspace,
  type: 'pr' | 'issue',
  ticket: Ticket,
  ui: Ui,
): Promise<CreateRequest> {
  const { settings, origins } = workspace.config;
  const template = type === 'pr' ? settings.pr_branch_name_template : settings.issue_branch_name_template;
  const source = { type, ticket, template, suggestedName: nameFromTemplate(template, ticket) };
  const place = { cwd: mainPath(workspace), env: sourceVariables(source) };
  const run = (script: string): Promise<string> =>
    askScript(script, `${ticket.title}\n\n${ticket.body}\n`, place, ui);
  // In LazyWorktree the script fills `{generated}` and nothing else. In lwt's own config it may give the whole name.
  const onlyFills =
    template.includes('{generated}') ||
    isStartedAsLazyWorktree() ||
    /\/lazyworktree\//.test(origins.branch_name_script ?? '');
  const [answer, note] = await Promise.all([
    run(settings.branch_name_script),
    run(settings.worktree_note_script),
  ]);
  const name =
    (!onlyFills && generatedName(firstLine(answer))) || nameFromTemplate(template, ticket, firstLine(answer));
  return { name, source, metadata: { description: ticket.title, note: note || undefined } };
}
