import { explainError, LwtError } from '../../base/errors.ts';
import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import type { Forge, PullRequest } from '../../forge/forge.ts';
import { nameOf } from '../../forge/forge.ts';
import type { Ticket } from '../../forge/tracker.ts';
import { idOf } from '../../forge/tracker.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { configValue, remoteNames } from '../../git/config.ts';
import { isValidBranchName, readRef } from '../../git/refs.ts';
import { askScript, firstLine } from '../commands/ask-script.ts';
import { sourceVariables } from '../commands/variables.ts';
import { ISSUE_KEY, withTracker } from '../issues/issues.ts';
import { moveRef, setConfig } from '../journal/ref-steps.ts';
import type { Recorder } from '../journal/step-context.ts';
import { fromProject, PULL_NUMBER_KEY, projectOf } from '../pull-requests/pull-requests.ts';
import { fetchTip } from '../remote/remote.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import { TARGET_KEY } from '../stack/stack.ts';
import type { Ui } from '../ui.ts';
import type { CreateRequest } from './create.ts';
import { generatedName, nameFromTemplate } from './name-suggestions.ts';

/** When the tracker is down, the worktree is named after the id alone. */
export async function requestForIssue(workspace: Workspace, id: string, ui: Ui): Promise<CreateRequest> {
  const issue = await withTracker(workspace, id, ui, (tracker) => tracker.issue(id)).catch(
    (error: unknown): Ticket => {
      if (explainError(error).code !== 'network') throw error;
      ui.notice(`${explainError(error).message}, so the worktree goes without the issue's title.`);
      return { number: Number(/\d+$/.exec(id)?.[0]), key: id, title: '', body: '', url: '' };
    },
  );
  return { ...(await describe(workspace, 'issue', issue, ui)), branchConfig: { [ISSUE_KEY]: idOf(issue) } };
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
  let own: string | undefined;
  for (const remote of remoteNames(gitConfig).filter((each) => !/^pr-\d+$/.test(each)))
    if (!own && (await fromProject(forge, [pull], projectOf(gitConfig, remote))).length > 0) own = remote;
  const isAimedElsewhere =
    pull.baseBranch !== findDefaultBranch(repository, await readBranches(repository))?.name;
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
      const settings = {
        url: forkAddress(workspace, forge, pull),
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
    branchConfig: {
      ...upstream,
      [PULL_NUMBER_KEY]: String(pull.number),
      ...(isAimedElsewhere && { [TARGET_KEY]: pull.baseBranch }),
    },
    prepareBranch: prepare,
  };
}

function fetchHead(workspace: Workspace, forge: Forge, pull: PullRequest, ui: Ui): Promise<string> {
  const { remote, path } = forge.project;
  ui.progress(`Fetching ${nameOf(forge, pull)}`);
  if (forge.headRef) return fetchTip(workspace, remote, forge.headRef(pull.number), ui);
  if (!pull.headProject || !isValidBranchName(pull.headBranch))
    throw new LwtError('not_found', `The branch of ${nameOf(forge, pull)} is gone`);
  return fetchTip(
    workspace,
    pull.headProject.toLowerCase() === path.toLowerCase() ? remote : forkAddress(workspace, forge, pull),
    branchRef(pull.headBranch),
    ui,
  );
}

function forkAddress({ repository }: Workspace, { project }: Forge, { headProject }: PullRequest): string {
  const address = configValue(repository.gitConfig, `remote.${project.remote}.url`) ?? project.remote;
  return address.replace(project.path, () => headProject ?? '');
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
  return { name, source, metadata: { description: ticket.title || undefined, note: note || undefined } };
}
