import { plainTable } from '../../format/table.ts';
import { count } from '../../format/words.ts';
import type { FileChange } from '../../git/diff.ts';
import { comparisonChanges, comparisonSource, wholePatch } from '../../operations/changes/diffs.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { type CommandSpec, WORKTREE_ARGUMENT } from '../command.ts';
import { openWorktree } from '../open.ts';
import { printablePath } from '../output.ts';
import { showPatch } from '../show-patch.ts';

export const command: CommandSpec = {
  name: 'diff',
  summary: 'Show everything a worktree changed since it left its base, uncommitted work included',
  arguments: [WORKTREE_ARGUMENT],
  options: [
    { flags: '--against <name>', description: 'Compare with this worktree instead', complete: 'worktree' },
    { flags: '--stat', description: 'Count the changed lines of each file' },
    { flags: '--name-only', description: 'List the changed files' },
  ],
  examples: ['lwt diff login', 'lwt diff login --against search --stat'],
  async run(invocation) {
    const { has, value } = invocation;
    const { workspace, worktree } = await openWorktree(invocation);
    const against = has('against') ? findWorktree(workspace.worktrees, value('against')) : undefined;
    const isSummary = has('stat') || has('name-only');
    const patch = isSummary
      ? undefined
      : wholePatch(await comparisonSource(workspace, worktree, against).read());
    if (patch && !has('json')) {
      await showPatch(workspace, worktree, patch);
      return {};
    }
    const changes = await comparisonChanges(workspace, worktree, against);
    const files = changes.map(({ oldPath = null, ...change }) => ({ ...change, old_path: oldPath }));
    const text = has('stat')
      ? statistics(changes)
      : changes.map(({ path }) => printablePath(path)).join('\n');
    return {
      json: { name: worktree.name, against: against?.name ?? null, files, patch: patch?.toString() },
      text,
    };
  },
};

function statistics(changes: FileChange[]): string {
  const total = (field: 'added' | 'deleted'): number =>
    changes.reduce((sum, change) => sum + (change[field] ?? 0), 0);
  const rows = changes.map(({ status, path, oldPath, added, deleted }) => [
    status,
    added === null ? 'binary' : `+${added} -${deleted}`,
    oldPath ? `${oldPath} → ${path}` : path,
  ]);
  return `${plainTable(['Kind', 'Lines', 'File'], rows)}\n${count(changes.length, 'file')} changed, +${total('added')} -${total('deleted')}`.trimStart();
}
