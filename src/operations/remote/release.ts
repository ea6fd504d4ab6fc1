import { explainError, LwtError } from '../../base/errors.ts';
import { isAncestor } from '../../git/ancestry.ts';
import type { Branches } from '../../git/branches.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { predictMerge, requireClean } from '../../git/predict.ts';
import { isValidBranchName, readRef, resolveCommit } from '../../git/refs.ts';
import { pushTarget } from '../../git/remotes.ts';
import { lastTag, makeTag, pushBranchAndTag, subjectsSince, tagMessage } from '../../git/tags.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { MERGE_FLAGS } from '../changes/git-plans.ts';
import { withChangesSetAside } from '../changes/set-aside.ts';
import type { GitPlan } from '../journal/git-step.ts';
import { letGitWrite } from '../journal/git-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { transact } from '../journal/transaction.ts';
import { forgeOf, projectOf } from '../pull-requests/pull-requests.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { withCheckoutOf } from '../worktrees/checkouts.ts';
import { fetchAll, progressOf } from './remote.ts';

export interface ReleaseRequest {
  version: string;
  from?: string;
  notes?: string;
}

export interface ReleasePlan {
  tag: string;
  remote: string;
  /** The default branch, at the newer of its own commit and the remote's. */
  into: { name: string; commit: string };
  /** Absent when there is nothing to merge. */
  from?: { name: string; commit: string };
  notes: string;
  /** An earlier run has made the tag, so only pushing and publishing are left. */
  isTagged: boolean;
}

const MOST_NOTED = 200;

/** Fetches, and changes nothing else. Refuses what would fail halfway. */
export async function planRelease(
  workspace: Workspace,
  { version, from: chosen, notes }: ReleaseRequest,
  ui: Ui,
): Promise<ReleasePlan> {
  const { repository, config } = workspace;
  const tag = /^\d/.test(version) ? `v${version}` : version;
  if (!isValidBranchName(tag))
    throw new LwtError('usage', `"${version}" cannot be a tag`, { hint: 'Give a version such as 1.4.0.' });
  await fetchAll(workspace, ui);
  const branches = await readBranches(repository);
  const base = findDefaultBranch(repository, branches);
  if (!base?.ref.startsWith('refs/heads/'))
    throw new LwtError('not_found', 'There is no local default branch to release from', {
      hint: 'Check it out once first.',
    });
  const { remote } = pushTarget(repository.gitConfig, base.name, base.name);
  const into = {
    name: base.name,
    commit: (await newerTip(workspace, branches, remote, base.name)) ?? base.commit,
  };

  const wanted = chosen ?? config.settings.release_from;
  const name = wanted || 'develop';
  const commit = await newerTip(workspace, branches, remote, name);
  if (wanted && !commit)
    throw new LwtError('not_found', `There is no branch ${name}`, { hint: 'Name the branch to release.' });
  const from = commit && !(await isAncestor(repository, commit, into.commit)) ? { name, commit } : undefined;
  const tagged = await resolveCommit(repository, `refs/tags/${tag}`);
  if (tagged === into.commit && !from)
    return { tag, remote, into, notes: notes ?? (await tagMessage(repository, tag)).trim(), isTagged: true };
  if (tagged)
    throw new LwtError('refused', `The tag ${tag} exists already`, { hint: 'Choose another version.' });
  if (from)
    requireClean(
      await predictMerge({ path: mainPath(workspace) }, into.commit, from.commit),
      `Merging ${name} into ${into.name}`,
    );
  return {
    tag,
    remote,
    into,
    from,
    notes: notes ?? (await notesSinceLastTag(workspace, into.commit, from?.commit)),
    isTagged: false,
  };
}

/** Merges, tags and pushes, or does none of them. Resolves with the release's page, where the forge has releases. */
export async function release(
  stale: Workspace,
  plan: ReleasePlan,
  ui: Ui,
): Promise<{ commit: string; url: string | undefined }> {
  const { tag, remote, into, notes } = plan;
  const commit = await transact(stale, 'release', `release ${tag}`, async (journal, workspace) => {
    const { repository } = workspace;
    const tip = plan.isTagged
      ? into.commit
      : await withCheckoutOf(journal, workspace, into.name, ui, async (worktree) => {
          const head = await mergeForRelease(journal, worktree, plan, ui);
          await makeTag(worktree, tag, head, `${tag}\n\n${notes}`, progressOf(ui));
          journal.record({
            type: 'ref',
            ref: `refs/tags/${tag}`,
            from: null,
            to: await readRef(repository, `refs/tags/${tag}`),
            holder: null,
          });
          return head;
        });
    ui.progress(`Pushing ${into.name} and ${tag}`);
    await pushBranchAndTag(mainPath(workspace), remote, into.name, tip, tag, progressOf(ui));
    // Undoing only the local half would help nobody.
    journal.entry.notReversible.push(`${remote} has ${into.name} and ${tag} now`);
    journal.strike(journal.entry.steps);
    return tip;
  });
  const forge = await forgeOf(stale, ui.signal).catch(() => undefined);
  if (
    forge &&
    projectOf(stale.repository.gitConfig, remote)?.toLowerCase() !== forge.project.path.toLowerCase() &&
    forge.project.remote !== remote
  ) {
    ui.notice(
      `The notes are not published: the tag went to ${remote}, and the forge is that of ${forge.project.remote}. See ci_remote.`,
    );
    return { commit, url: undefined };
  }
  const url = await forge?.publishRelease?.(tag, notes).catch((error: unknown) => {
    const { code, message } = explainError(error);
    throw new LwtError(code, `${tag} is pushed, but its notes are not published: ${message}`, {
      hint: 'Release the same version again to publish them.',
    });
  });
  return { commit, url };
}

async function mergeForRelease(
  journal: OpenEntry,
  worktree: Worktree,
  { into, from, tag }: ReleasePlan,
  ui: Ui,
): Promise<string> {
  let head = worktree.head ?? '';
  if (!(await isAncestor(worktree, head, into.commit)))
    throw new NewerWork(`${into.name} has just been given a new commit`);
  const merge = async (commit: string, trees: string[], ...flags: string[]): Promise<void> => {
    const plan: GitPlan = {
      action: 'merge',
      what: `Releasing ${tag}`,
      trees,
      targets: [commit],
      run: (git) => git(['merge', ...MERGE_FLAGS, '--no-squash', ...flags, commit]),
    };
    const now = { ...worktree, head };
    head = (await withChangesSetAside(journal, now, 'staged', () => letGitWrite(journal, now, plan, ui)))
      .head;
  };
  if (head !== into.commit) await merge(into.commit, [into.commit], '--ff-only');
  if (from)
    await merge(
      from.commit,
      (await predictMerge(worktree, head, from.commit)).trees,
      '--no-ff',
      '--commit',
      `--message=Merge ${from.name} for ${tag}`,
    );
  return head;
}

/** Of a branch and its copy on the remote, the one that holds the other. */
async function newerTip(
  { repository }: Workspace,
  branches: Branches,
  remote: string,
  name: string,
): Promise<string | undefined> {
  const [own, theirs] = [branchRef(name), `refs/remotes/${remote}/${name}`].map(
    (ref) => branches.get(ref)?.commit,
  );
  if (!own || !theirs || (await isAncestor(repository, theirs, own))) return own ?? theirs;
  if (await isAncestor(repository, own, theirs)) return theirs;
  throw new LwtError('refused', `${name} and ${remote}/${name} have diverged`, { hint: 'Pull first.' });
}

async function notesSinceLastTag(
  { repository }: Workspace,
  tip: string,
  merged: string | undefined,
): Promise<string> {
  const since = await lastTag(repository, tip);
  const subjects = await subjectsSince(
    repository,
    merged ? [tip, merged] : [tip],
    since && `refs/tags/${since}`,
    MOST_NOTED + 1,
  );
  if (subjects.length === 0)
    throw new LwtError('refused', `Nothing has changed since ${since}`, {
      hint: 'There is nothing to release.',
    });
  return [
    ...subjects.slice(0, MOST_NOTED).map((subject) => `- ${subject}`),
    ...(subjects.length > MOST_NOTED ? ['- and earlier changes'] : []),
  ].join('\n');
}
