import { removalSummary, trashNote } from '../../format/outcomes.ts';
import { count } from '../../format/words.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { planPrune, prune } from '../../operations/remove/prune.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import { type CommandSpec, HOOK_OPTIONS, hookOptions } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { confirm, YES_OPTION } from '../confirm.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'prune',
  aliases: ['cleanup'],
  summary: 'Remove merged worktrees and stale records',
  options: [
    { flags: '-n, --dry-run', description: 'Only say what would go, and why the rest stays' },
    YES_OPTION,
    ...HOOK_OPTIONS,
  ],
  examples: ['lwt prune --dry-run', 'lwt prune --yes'],
  async run(invocation) {
    const workspace = await openWorkspace(invocation, invocation.has('dry-run') ? 'read' : 'change');
    const ui = commandLineUi();
    const verdicts = await planPrune(workspace, ui);
    const going = verdicts.filter(({ goes }) => goes);
    const json = {
      items: going.map(({ worktree, reason }) => ({ ...worktreeIdentityJson(worktree), reason })),
      kept: verdicts
        .filter(({ goes }) => !goes)
        .map(({ worktree, reason }) => ({ name: worktree.name, reason })),
    };
    const lines = [...going, ...verdicts.filter(({ goes }) => !goes)].map(({ worktree, goes, reason }) =>
      sanitize(goes ? `remove  ${worktree.label}: ${reason}` : `keep    ${worktree.label} ${reason}`),
    );
    if (invocation.has('dry-run') || going.length === 0)
      return { json, text: [...lines, ...(going.length === 0 ? ['Nothing to prune.'] : [])].join('\n') };
    await confirm(invocation, ui, `Remove ${count(going.length, 'worktree')}?`, lines);
    const removed = await prune(workspace, going, hookOptions(invocation), ui);
    return {
      json,
      text: removed.map((each) => sanitize(removalSummary(each))).join('\n'),
      note: `lwt undo brings ${removed.length > 1 ? 'them' : 'it'} back. ${trashNote(workspace.config.settings.trash_days)}`,
    };
  },
};
