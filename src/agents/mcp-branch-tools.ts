import { z } from 'zod';
import { LwtError } from '../base/errors.ts';
import { entryJson, pushedJson } from '../format/outcomes.ts';
import { shippedJson } from '../format/pulls.ts';
import { worktreeIdentityJson } from '../format/worktree-json.ts';
import { commitsMissingFrom, readCommits } from '../git/log.ts';
import { readRef } from '../git/refs.ts';
import { readStatus } from '../git/status.ts';
import { commit } from '../operations/changes/commit.ts';
import { forkPoint } from '../operations/changes/diffs.ts';
import { forgeOf } from '../operations/pull-requests/pull-requests.ts';
import { refuseProtected, ship } from '../operations/pull-requests/ship.ts';
import { pushEach, requireBranch } from '../operations/remote/remote.ts';
import { stackMembers } from '../operations/stack/members.ts';
import { reparent } from '../operations/stack/reparent.ts';
import { listOperations } from '../operations/undo/undo.ts';
import { findWorktree, matchExactly, requireFolder } from '../operations/worktrees/find-worktree.ts';
import type { Tool } from './mcp-tool.ts';
import { tool, worktreeName } from './mcp-tool.ts';

const MOST_LOGGED = 100;

export const BRANCH_TOOLS: Tool[] = [
  tool({
    name: 'log',
    description:
      "A worktree's own commits, newest first, and the repository's last lwt operations with their ids.",
    effect: 'reads',
    input: { name: worktreeName },
    async run(input, workspace) {
      const worktree = findWorktree(workspace.worktrees, input.name);
      const ids = worktree.head
        ? await commitsMissingFrom(
            worktree,
            worktree.head,
            [await forkPoint(workspace, worktree)],
            MOST_LOGGED,
          )
        : [];
      const commits = (await readCommits(worktree, ids)).map((each) => ({
        ...each,
        time: new Date(each.time * 1000).toISOString(),
      }));
      return { commits, operations: listOperations(workspace).slice(0, 20).map(entryJson) };
    },
  }),
  tool({
    name: 'commit',
    description:
      "Commit what is staged, or with all every change, untracked files included. Git's hooks run.",
    effect: 'adds',
    input: { name: worktreeName, message: z.string().trim().min(1), all: z.boolean().optional() },
    async run(input, workspace, ui) {
      const worktree = findWorktree(workspace.worktrees, input.name);
      const { staged, files, conflicted } = await readStatus(requireFolder(worktree).path);
      if (conflicted > 0)
        throw new LwtError('refused', `${worktree.label} has files in conflict`, {
          hint: 'Settle and stage them first.',
        });
      if ((input.all ? files.length : staged) === 0 && !worktree.operation)
        throw new LwtError('refused', `${worktree.label} has nothing to commit`, {
          hint: files.length > 0 ? 'Stage some changes, or set all.' : undefined,
        });
      await commit(workspace, worktree, input.message, input.all ? 'all' : 'staged', ui);
      return { ...worktreeIdentityJson(worktree), head: await readRef(worktree, 'HEAD') };
    },
  }),
  tool({
    name: 'push',
    description:
      "Push a worktree's branch, or its stack. It replaces only commits that the branch once had. Protected branches are refused.",
    effect: 'destroys',
    isOnline: true,
    input: { name: worktreeName, stack: z.boolean().optional() },
    async run(input, workspace, ui) {
      const worktree = findWorktree(workspace.worktrees, input.name);
      const worktrees = input.stack ? await stackMembers(workspace, worktree) : [worktree];
      for (const each of worktrees) await refuseProtected(workspace, requireBranch(each));
      return (await pushEach(workspace, worktrees, ui)).map(pushedJson);
    },
  }),
  tool({
    name: 'ship',
    description: "Run pre_ship_commands, push a worktree's branch, and open or update its pull request.",
    effect: 'destroys',
    isOnline: true,
    input: {
      name: worktreeName,
      title: z.string().trim().min(1).optional(),
      body: z.string().optional(),
      draft: z.boolean().optional(),
    },
    async run({ name: named, title, body, draft }, workspace, ui) {
      const worktree = findWorktree(workspace.worktrees, named);
      return shippedJson(
        await ship(
          workspace,
          await forgeOf(workspace, ui.signal),
          worktree,
          { title, body, isDraft: draft },
          ui,
        ),
      );
    },
  }),
  tool({
    name: 'reparent',
    description: "Stack a worktree's branch on another. The next sync moves its commits there.",
    effect: 'adds',
    input: { name: worktreeName, parent: z.string().describe('A worktree or a local branch') },
    async run(input, workspace) {
      const worktree = findWorktree(workspace.worktrees, input.name);
      const parent = matchExactly(workspace.worktrees, input.parent)?.branch ?? input.parent;
      await reparent(workspace, worktree, parent);
      return { ...worktreeIdentityJson(worktree), parent };
    },
  }),
];
