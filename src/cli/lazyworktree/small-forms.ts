import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import type { CommandResult, Invocation } from '../command.ts';
import { openWorkspace } from '../open.ts';
import { showOutput } from '../output.ts';
import type { Json } from './json.ts';
import { withJson } from './json.ts';
import type { Run, Translation } from './translation.ts';
import { SILENT, spelling, withOptions } from './translation.ts';

export const remove: Translation = {
  options: [SILENT],
  async run(invocation, native) {
    if (!isStartedAsLazyWorktree()) return native(invocation);
    const { worktrees } = await openWorkspace(invocation);
    if (invocation.args.length === 0)
      return {
        note: `Name the worktree to delete: ${worktrees
          .filter(({ isMain }) => !isMain)
          .map(({ label }) => label)
          .join(', ')}`,
      };
    const takesBranch =
      !invocation.has('no-branch') &&
      invocation.args.every((name) => isNamedAfterBranch(findWorktree(worktrees, name)));
    const result = await native(
      withOptions(
        invocation,
        invocation.has('delete-branch') ? {} : { [takesBranch ? 'delete-branch' : 'no-branch']: [] },
      ),
    );
    return withJson(result, (items) => items[0]);
  },
};

export const rename: Translation = {
  options: [SILENT],
  async run(invocation, native) {
    const keepsBranch =
      isStartedAsLazyWorktree() &&
      !isNamedAfterBranch(findWorktree((await openWorkspace(invocation)).worktrees, invocation.args.at(-2)));
    const result = await native(withOptions(invocation, keepsBranch ? { 'keep-branch': [] } : {}));
    return withJson(result, (json) => ({ ...json, new_name: json.name, new_path: json.path }));
  },
};

export const exec: Translation = {
  async run(invocation, native) {
    const result = await native(invocation);
    if (!isStartedAsLazyWorktree() || !invocation.has('json')) return result;
    for (const { stdout = '', stderr = '' } of [result.json as Json].flat()) showOutput(`${stdout}${stderr}`);
    return { ...result, exitCode: 0 };
  },
};

export async function withWorktreeName(invocation: Invocation, native: Run): Promise<CommandResult> {
  return withJson(await native(invocation), (json) => ({ ...json, worktree_name: json.name }));
}

export const note: Translation = {
  subcommands: {
    show: { run: withWorktreeName },
    edit: { options: [spelling('-i <file>', 'input')], run: withWorktreeName },
  },
};

function isNamedAfterBranch({ name, branch }: Worktree): boolean {
  return name === branch;
}
