import { existsSync } from 'node:fs';
import { abbreviateHome } from '../base/paths.ts';
import { markdownLines } from '../format/markdown.ts';
import { pullCell } from '../format/pulls.ts';
import { styledText } from '../format/styled-text.ts';
import { shortId } from '../format/words.ts';
import { worktreeCells } from '../format/worktree-cells.ts';
import type { Entry } from '../format/worktree-entries.ts';
import { labelled, worktreeEntries } from '../format/worktree-entries.ts';
import { worktreeJson } from '../format/worktree-json.ts';
import { isDirty } from '../git/status.ts';
import { branchOf } from '../git/worktrees.ts';
import { withKnownMarks } from '../operations/worktrees/known-marks.ts';
import { surveyWorktrees } from '../operations/worktrees/survey.ts';
import { repositoryDataPath } from '../storage/repository-folder.ts';
import { writeCachedStatus } from '../storage/status-cache.ts';
import { BOLD, fit, lineText, MUTED, span } from '../terminal/line.ts';
import type { CommandResult, Invocation } from './command.ts';
import { openWorktree } from './open.ts';

const LABEL_WIDTH = 10;

/** Reads one worktree, and keeps the fields that `--format` shows. */
export async function fullStatus(
  invocation: Invocation,
): Promise<CommandResult & { fields: Record<string, string> }> {
  const { workspace, worktree } = await openWorktree(invocation);
  // Whether a conflict of the last scan still holds depends on the other side too.
  const wanted = existsSync(repositoryDataPath(workspace.repository.commonDir, 'cache', 'radar.json'))
    ? workspace.worktrees
    : [worktree];
  const { base, reports } = await withKnownMarks(workspace, await surveyWorktrees(workspace, wanted));
  const report = reports.find((each) => each.worktree === worktree) ?? { worktree };
  const { status, numbers, metadata = {}, pull, rivals = [], jobs = [] } = report;
  const cells = worktreeCells(report, Date.now() / 1000, workspace.config.settings);
  const fields = {
    name: worktree.name,
    branch: branchOf(worktree) ?? shortId(worktree.head ?? ''),
    path: worktree.path,
    repo: workspace.repository.name,
    index: String(numbers?.index ?? ''),
    port: String(numbers?.port ?? ''),
    changes: status && !isDirty(status) ? '' : lineText(cells.changes),
    upstream: lineText(cells.upstream),
    base: lineText(cells.base),
    state: lineText(cells.state),
    pr: pull ? lineText(pullCell({ ...pull, isOld: false })) : '',
    conflicts: rivals.join(','),
    description: metadata.description ?? '',
    tags: (metadata.tags ?? []).join(','),
  };
  writeCachedStatus(worktree.adminDir, { at: Date.now(), fields });
  const entries: Entry[] = [
    ['Worktree', [span(worktree.label, BOLD), span(`  index ${fields.index}, port ${fields.port}`, MUTED)]],
    ['Path', [span(abbreviateHome(worktree.path))]],
    ...worktreeEntries(report, base, pull ? [['PR', [...cells.pull, span(` ${pull.title}`)]]] : []),
    ...labelled(
      'Logs',
      jobs.map(({ state, log }) => [span(`${state} `), span(abbreviateHome(log), MUTED)]),
    ),
    ['Changes', cells.changes],
    ...labelled(
      '',
      (status?.files ?? []).map(({ staged, unstaged, path }) => [
        span(`${unstaged === '?' ? '?' : staged}${unstaged} `, MUTED),
        span(path),
      ]),
    ),
    ...labelled('Note', markdownLines(metadata.note ?? '')),
  ];
  const lines = entries
    .filter(([, value]) => value.length > 0)
    .map(([label, value]) => [...fit([span(label, MUTED)], LABEL_WIDTH), ...value]);
  const json = {
    ...worktreeJson(report),
    note: metadata.note ?? '',
    conflicts_with: rivals,
    files: status?.files.map(({ path, staged, unstaged }) => ({ path, staged, unstaged })) ?? null,
  };
  return { json, text: styledText(lines), fields };
}
