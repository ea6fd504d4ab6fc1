import { LwtError } from '../../base/errors.ts';
import { countDivergence } from '../../git/ancestry.ts';
import { readPatch, treePatch } from '../../git/diff.ts';
import { indexStateOf } from '../../git/index-entries.ts';
import { emptyTree } from '../../git/merge-in-memory.ts';
import { creditAuthors, withMessageFile } from '../../git/messages.ts';
import { changesNothing, DEEPEN, isShallow, predictPicks, requireClean } from '../../git/predict.ts';
import { readReflog } from '../../git/reflog.ts';
import { readRef } from '../../git/refs.ts';
import { withScratchObjects } from '../../git/scratch-objects.ts';
import { commitStaged, entriesOnceStaged } from '../../git/staging.ts';
import { readStatus, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { askScript } from '../commands/ask-script.ts';
import { namingVariables } from '../commands/variables.ts';
import { replaceFiles } from '../journal/files-step.ts';
import { type GitPlan, letGitWrite } from '../journal/git-step.ts';
import { recordCommit } from '../journal/ref-steps.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { purge } from '../undo/purge.ts';
import { annotate } from '../worktrees/notes.ts';
import { checkWayIsClear, requireAtRest } from '../worktrees/way-is-clear.ts';
import { currentTree, forkPoint } from './diffs.ts';
import { withChangesSetAside } from './set-aside.ts';

export type CommitMode = 'staged' | 'all' | 'amend';

/** Git makes the commit, with its hooks and signing. The message is stored until that has succeeded. Returns what hooks printed. */
export async function commit(
  workspace: Workspace,
  worktree: Worktree,
  message: string,
  mode: CommitMode,
  ui: Ui,
): Promise<string> {
  let hookOutput = '';
  const output = (text: string): void => {
    hookOutput += text;
    ui.output(text);
  };
  await annotate(workspace, worktree, { commitDraft: message });
  const staging = mode === 'all' ? await stageEverything(workspace, worktree) : undefined;
  const verb = mode === 'amend' ? 'amend' : 'commit';
  const reflogAction = `${verb} by lwt ${Date.now()}`;
  const [top] = await readReflog(worktree, 'HEAD', 1);
  const before = await readRef(worktree, 'HEAD');
  await commitStaged(worktree, message, mode === 'amend', { ...ui, output }, reflogAction);
  await annotate(workspace, worktree, { commitDraft: undefined });
  if (staging) await purge(workspace, [staging], true);
  // Noted afterwards, as git's commit is one atomic step. Undoing it leaves the changes staged.
  await transact(workspace, 'commit', `${verb} "${message.split('\n')[0]}"`, async (journal) => {
    // Somebody else may have committed just before or after.
    const log = await readReflog(worktree, 'HEAD', 20);
    const position = log.findLastIndex((entry) => entry.message.startsWith(reflogAction));
    const [to, previous] = [log[position]?.commit, log[position + 1]?.commit];
    const from = previous === undefined || previous === top?.commit ? before : previous;
    const { operation } = worktree;
    if (!to || operation)
      return void journal.entry.notReversible.push(`it was made while ${operation ?? 'git kept no reflog'}`);
    return recordCommit(journal, worktree, from, to);
  });
  return hookOutput;
}

/** An operation of its own, so that undo brings partial staging back if the commit then fails. Resolves with its id. */
function stageEverything(stale: Workspace, seen: Worktree): Promise<string> {
  return transact(stale, 'stage', `stage everything in ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    const paths = touchedPaths((await readStatus(worktree.path)).files).map((path) =>
      path.replace(/\/$/, ''),
    );
    const state = indexStateOf(await entriesOnceStaged(worktree, paths));
    await replaceFiles(journal, worktree, { files: new Map(), index: { paths, state } });
    return journal.entry.id;
  });
}

export async function generateMessage(
  workspace: Workspace,
  worktree: Worktree,
  mode: CommitMode,
  ui: Ui,
): Promise<string> {
  const { repository, config } = workspace;
  const head = worktree.head ?? (await emptyTree(worktree));
  const patch = await (mode === 'all'
    ? withScratchObjects(repository.commonDir, async (env) =>
        treePatch(repository, head, await currentTree(worktree, env), [], { env }),
      )
    : readPatch(worktree, ['diff-index', '--cached', head, '--']));
  const place = { cwd: worktree.path, env: namingVariables(workspace, worktree) };
  return askScript(config.settings.commit.auto_generate_command, patch, place, ui);
}

/** A conflict leaves the target as it was. A merge commit gives its changes against its first parent. */
export function cherryPick(stale: Workspace, id: string, seen: Worktree, ui: Ui): Promise<void> {
  const short = id.slice(0, 7);
  return transact(
    stale,
    'cherry-pick',
    `cherry-pick ${short} into ${seen.label}`,
    async (journal, workspace) => {
      const target = sameWorktree(workspace, seen);
      requireAtRest(target);
      if (!target.head) throw new LwtError('refused', `${target.label} has no commit to build on`);
      if (isShallow(workspace.repository) && !(await readRef(target, `${id}^`)))
        throw new LwtError('refused', `This shallow clone lacks the commit before ${short}`, {
          hint: DEEPEN,
        });
      const what = `Picking ${short} into ${target.label}`;
      const prediction = requireClean(await predictPicks(target, [id], target.head), what);
      if (await changesNothing(target, target.head, prediction))
        throw new LwtError('refused', `${target.label} already has those changes`);
      const { trees } = prediction;
      const flags = (await readRef(target, `${id}^2`)) ? ['--mainline', '1'] : [];
      const plan: GitPlan = {
        action: 'cherry-pick',
        what,
        trees,
        targets: [id],
        run: (git) => git(['cherry-pick', ...flags, id]),
      };
      await checkWayIsClear(target, target.head, trees);
      await withChangesSetAside(journal, target, 'staged', () => letGitWrite(journal, target, plan, ui));
    },
  );
}

/** The commit that a worktree's own commits start after. Refuses when there are fewer than two. */
export async function squashBase(workspace: Workspace, worktree: Worktree): Promise<string> {
  requireAtRest(worktree);
  const fork = worktree.head && (await forkPoint(workspace, worktree));
  if (fork && worktree.head && (await countDivergence(worktree, fork, worktree.head)).ahead > 1) return fork;
  throw new LwtError('refused', `${worktree.label} has fewer than two commits of its own`, {
    hint: 'There is nothing to squash.',
  });
}

/** The files do not change, so uncommitted work is not in the way. Every author is credited. */
export function squash(stale: Workspace, seen: Worktree, message: string, ui: Ui): Promise<void> {
  return transact(stale, 'squash', `squash ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    if (worktree.head !== seen.head)
      throw new LwtError('refused', `${seen.label} has just been given a new commit`, {
        hint: 'Look again.',
      });
    const base = await squashBase(workspace, worktree);
    const credited = await creditAuthors(worktree, message, base, 'HEAD');
    const run: GitPlan['run'] = async (git) => {
      await git(['reset', '--quiet', '--soft', base]);
      await withMessageFile(worktree, credited, (file) => git(['commit', '--quiet', '--allow-empty', file]));
    };
    const plan = { action: 'commit (squash)', what: `Squashing ${seen.label}`, trees: [], run };
    await withChangesSetAside(journal, worktree, 'staged', () => letGitWrite(journal, worktree, plan, ui));
  });
}
