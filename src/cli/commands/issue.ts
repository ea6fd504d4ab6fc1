import type { Issue } from '../../forge/tracker.ts';
import { idOf, shownId } from '../../forge/tracker.ts';
import { plainTable } from '../../format/table.ts';
import { currentWorktree } from '../../git/worktrees.ts';
import { openInBrowser } from '../../launchers/browser.ts';
import { createWorktree } from '../../operations/create/create.ts';
import { requestForIssue } from '../../operations/create/start-from-forge.ts';
import {
  issueId,
  issueOf,
  moveIssue,
  newIssue,
  readBoard,
  requireIssueOf,
  trackerOf,
} from '../../operations/issues/issues.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { findWorktree, matchExactly } from '../../operations/worktrees/find-worktree.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandResult, CommandSpec, Invocation } from '../command.ts';
import { HOOK_OPTIONS, hookOptions } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { creationResult } from '../creation.ts';
import { openWorkspace } from '../open.ts';
import { printMessage } from '../output.ts';

const ISSUE_ARGUMENT = {
  syntax: '[issue]',
  description: "A number, a Jira key, an address or a worktree; the current worktree's when left out",
  complete: 'worktree',
} as const;

export const command: CommandSpec = {
  name: 'issue',
  summary: "See, open, create or move the tracker's issues",
  examples: ['lwt issue list', 'lwt issue create "Search is slow" --start'],
  subcommands: [
    {
      name: 'list',
      summary: 'List the open issues',
      examples: ['lwt issue list'],
      async run(invocation) {
        const issues = await (
          await trackerOf(await openWorkspace(invocation), commandLineUi().signal)
        ).openIssues();
        const rows = issues.map((issue) => [shownId(issue), issue.status, issue.assignee ?? '', issue.title]);
        return {
          json: issues.map(issueJson),
          text: plainTable(['Issue', 'Status', 'Assignee', 'Title'], rows) || 'No open issues.',
        };
      },
    },
    {
      name: 'board',
      summary: "List the active sprint's issues by column, each with its worktree",
      examples: ['lwt issue board'],
      async run(invocation) {
        const { title, columns } = await readBoard(await openWorkspace(invocation), commandLineUi().signal);
        const rows = columns.flatMap(({ name, cards }) =>
          cards.map((card, index) => [
            index ? '' : name,
            shownId(card),
            card.worktree?.label ?? '',
            card.title,
          ]),
        );
        const json = columns.map(({ name, cards }) => ({
          name,
          issues: cards.map((card) => ({ ...issueJson(card), worktree: card.worktree?.name ?? null })),
        }));
        return {
          json: { title, columns: json },
          text: `${sanitize(title)}\n${plainTable(['Column', 'Issue', 'Worktree', 'Title'], rows) || 'No issues.'}`,
        };
      },
    },
    {
      name: 'open',
      summary: 'Open an issue in the browser',
      arguments: [ISSUE_ARGUMENT],
      examples: ['lwt issue open', 'lwt issue open SHOP-12'],
      async run(invocation) {
        const workspace = await openWorkspace(invocation);
        const id = await namedIssue(workspace, invocation.args[0]);
        const url = (await trackerOf(workspace, undefined, id)).pageOf(id);
        await openInBrowser(url);
        return { json: { id, url }, text: sanitize(url) };
      },
    },
    {
      name: 'create',
      summary: 'Create an issue, and print its address',
      arguments: [{ syntax: '<title>', description: 'Its title' }],
      options: [
        { flags: '--body <text>', description: 'Its description' },
        { flags: '--type <name>', description: 'In Jira, instead of Task' },
        { flags: '--start', description: 'Also create its worktree, and print that path instead' },
        ...HOOK_OPTIONS,
      ],
      examples: ['lwt issue create "Search is slow" --start'],
      run: createIssue,
    },
    {
      name: 'move',
      summary: 'Move an issue to a status; on GitHub and GitLab that is open, closed or a label',
      arguments: [{ syntax: '<status>', description: 'Such as "In Review"' }, ISSUE_ARGUMENT],
      examples: ['lwt issue move "In Review"', 'lwt issue move Done SHOP-12'],
      async run(invocation) {
        const [status = '', typed] = invocation.args;
        const workspace = await openWorkspace(invocation);
        const id = await namedIssue(workspace, typed);
        await moveIssue(workspace, id, status, commandLineUi());
        return { json: { id, status }, text: sanitize(`Moved issue ${id} to ${status}.`) };
      },
    },
  ],
};

async function namedIssue(workspace: Workspace, typed: string | undefined): Promise<string> {
  if (typed === undefined) return requireIssueOf(workspace, findWorktree(workspace.worktrees, undefined));
  const worktree = matchExactly(workspace.worktrees, typed);
  return (worktree && issueOf(workspace, worktree)) ?? issueId(workspace, typed);
}

async function createIssue(invocation: Invocation): Promise<CommandResult> {
  const { args, has, value } = invocation;
  const workspace = await openWorkspace(invocation, has('start') ? 'change' : undefined);
  const ui = commandLineUi();
  const issue = await newIssue(
    workspace,
    { title: args[0] ?? '', body: value('body') ?? '', type: value('type') },
    ui,
  );
  const json = { id: idOf(issue), url: issue.url };
  if (!has('start')) return { json, text: sanitize(issue.url) };
  // Said first, so that nobody creates it twice if the worktree fails.
  printMessage(`Created ${issue.url}`);
  const request = {
    ...hookOptions(invocation),
    origin: currentWorktree(workspace.worktrees),
    ...(await requestForIssue(workspace, json.id, ui)),
  };
  const result = await creationResult(
    invocation,
    workspace,
    await createWorktree(workspace, request, ui),
    ui,
  );
  return { ...result, json: { ...json, worktree: result.json } };
}

function issueJson(issue: Issue): Record<string, unknown> {
  const { title, status, assignee = null, url } = issue;
  return { id: idOf(issue), title, status, assignee, url };
}
