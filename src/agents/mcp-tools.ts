import { z } from 'zod';
import { isInside } from '../base/paths.ts';
import { entryJson } from '../format/outcomes.ts';
import { collisionsJson } from '../format/radar.ts';
import { worktreeIdentityJson, worktreeJson } from '../format/worktree-json.ts';
import { currentWorktree } from '../git/worktrees.ts';
import { comparisonChanges, comparisonSource, wholePatch } from '../operations/changes/diffs.ts';
import { createWorktree } from '../operations/create/create.ts';
import { scanWorkspace } from '../operations/radar/scan-workspace.ts';
import { whoChanged } from '../operations/radar/who-changed.ts';
import { removeWorktrees } from '../operations/remove/remove.ts';
import { abortSync, continueSync } from '../operations/stack/paused-sync.ts';
import { sync } from '../operations/stack/sync.ts';
import { undo, undoneNote } from '../operations/undo/undo.ts';
import { findWorktree } from '../operations/worktrees/find-worktree.ts';
import { saveNote } from '../operations/worktrees/notes.ts';
import { surveyWorktrees } from '../operations/worktrees/survey.ts';
import { readMetadata } from '../storage/metadata.ts';
import type { Tool } from './mcp-tool.ts';
import { tool, worktreeName } from './mcp-tool.ts';

/** Claude Code refuses a result of over 25,000 tokens. */
const LONGEST_PATCH = 40_000;
const MOST_FILES = 150;

// No tool takes an option that grants trust or deletes for good.
export const WORKTREE_TOOLS: Tool[] = [
  tool({
    name: 'list',
    description: 'List the git worktrees with their branch, changes, divergence, pull request and agents.',
    effect: 'reads',
    input: {},
    run: async (_input, workspace) => (await surveyWorktrees(workspace)).reports.map(worktreeJson),
  }),
  tool({
    name: 'diff',
    description:
      'Everything a worktree changed since it left its base, uncommitted work included, or how it differs from another.',
    effect: 'reads',
    input: {
      name: worktreeName,
      against: z.string().optional().describe('Another worktree'),
      stat: z.boolean().optional().describe('Files and counts only'),
      paths: z.array(z.string()).optional().describe('Only these files, for a diff that was truncated'),
    },
    async run(input, workspace) {
      const worktree = findWorktree(workspace.worktrees, input.name);
      const against =
        input.against === undefined ? undefined : findWorktree(workspace.worktrees, input.against);
      const patch = input.stat
        ? undefined
        : wholePatch(
            await comparisonSource(workspace, worktree, against).read({
              maxBytes: LONGEST_PATCH,
              paths: input.paths,
            }),
          );
      const files = await comparisonChanges(workspace, worktree, against);
      const shown = files.filter(
        ({ path }) => !input.paths || input.paths.some((each) => isInside(each, path)),
      );
      return {
        files: shown.slice(0, MOST_FILES),
        patch: patch?.subarray(0, LONGEST_PATCH).toString(),
        truncated: (patch?.length ?? 0) >= LONGEST_PATCH || shown.length > MOST_FILES,
      };
    },
  }),
  tool({
    name: 'create',
    description: 'Create a worktree on a new or existing branch, and return its path.',
    effect: 'adds',
    input: {
      name: z.string().describe('The branch'),
      from: z.string().optional().describe('A branch, tag or commit to start from'),
    },
    async run(input, workspace, ui) {
      const { worktree, operationId, setUpFailure } = await createWorktree(
        workspace,
        { ...input, origin: currentWorktree(workspace.worktrees) },
        ui,
      );
      if (setUpFailure) ui.notice(setUpFailure.message);
      return { ...worktreeIdentityJson(worktree), operation: operationId };
    },
  }),
  tool({
    name: 'delete',
    description:
      'Move a worktree to the trash, from which undo restores it. Refuses uncommitted changes unless forced.',
    effect: 'destroys',
    input: { name: z.string().describe('Its exact name, branch or path'), force: z.boolean().optional() },
    async run(input, workspace, ui) {
      const worktree = findWorktree(workspace.worktrees, input.name);
      const [removed] = await removeWorktrees(
        workspace,
        [worktree],
        { isForced: input.force, mayIgnoreFailure: async () => input.force === true },
        ui,
      );
      return {
        ...worktreeIdentityJson(worktree),
        branch_deleted: removed?.isBranchDeleted,
        operation: removed?.operationId,
      };
    },
  }),
  tool({
    name: 'conflicts',
    description:
      'Which worktrees would conflict with each other or the default branch, uncommitted work included.',
    effect: 'reads',
    input: {
      file: z
        .string()
        .optional()
        .describe('Instead: which other worktrees have changed this file, and which lines'),
    },
    async run({ file }, workspace, ui) {
      if (file !== undefined) return (await whoChanged(workspace, file)).changes;
      const scan = await scanWorkspace(workspace);
      for (const gap of scan.gaps) ui.notice(gap);
      return collisionsJson(scan);
    },
  }),
  tool({
    name: 'sync',
    description:
      "Fetch, then rebase each branch of a worktree's stack onto its parent. After a conflict, settle it and call again with resume.",
    isOnline: true,
    effect: 'destroys',
    input: {
      name: worktreeName,
      all: z.boolean().optional(),
      resume: z.enum(['continue', 'abort']).optional(),
    },
    async run(input, workspace, ui) {
      if (input.resume === 'continue') return continueSync(workspace, ui);
      if (input.resume === 'abort') {
        ui.notice(await abortSync(workspace, ui));
        return [];
      }
      return sync(workspace, input.all ? 'all' : findWorktree(workspace.worktrees, input.name), ui);
    },
  }),
  tool({
    name: 'note',
    description: "Read a worktree's Markdown note, or replace it with text.",
    effect: 'destroys',
    input: { name: worktreeName, text: z.string().optional() },
    async run(input, workspace) {
      const worktree = findWorktree(workspace.worktrees, input.name);
      if (input.text !== undefined) await saveNote(workspace, worktree, input.text);
      return {
        name: worktree.name,
        note: readMetadata(workspace.repository.commonDir)[worktree.id]?.note ?? '',
      };
    },
  }),
  tool({
    name: 'undo',
    description:
      "Reverse an lwt operation. Give the id that create or delete returned: without one it takes the repository's last, which may be someone else's.",
    effect: 'destroys',
    input: {
      id: z.string().optional().describe('The operation'),
      dry_run: z.boolean().optional(),
      force: z.boolean().optional().describe('Also take a worktree from the processes that are using it'),
    },
    async run({ id, dry_run, force }, workspace, ui) {
      const entry = await undo(workspace, { id, isDryRun: dry_run, isForced: force });
      if (!dry_run) ui.notice(undoneNote(workspace, entry));
      return entryJson(entry);
    },
  }),
];
