import { LwtError } from '../../base/errors.ts';
import { absolutePath, realPath } from '../../base/paths.ts';
import { plainTable } from '../../format/table.ts';
import { worktreeJson } from '../../format/worktree-json.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { innermostWorktree } from '../../git/worktrees.ts';
import { repositoryKey } from '../../operations/lazyworktree/its-files.ts';
import { requireMainWorktree } from '../../operations/repository/main-worktree.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { failUnknown, findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { surveyWorktrees } from '../../operations/worktrees/survey.ts';
import type { ArgumentSpec, CommandResult, CommandSpec, Invocation } from '../command.ts';
import { showNote } from '../commands/note.ts';
import { openWorkspace, openWorktree } from '../open.ts';
import { printablePath } from '../output.ts';
import type { Json } from './json.ts';
import { listedWorktree } from './json.ts';
import { withWorktreeName } from './small-forms.ts';
import { NO_AGENT } from './translation.ts';

const WORKTREE: ArgumentSpec = { syntax: '<worktree>', description: 'Its name, branch or path' };
const WAYS = ['name', 'path', 'cwd'];

export const worktreesCommand: CommandSpec = {
  name: 'worktrees',
  summary: 'Read worktrees, for scripts',
  examples: ['lwt worktrees list --json'],
  subcommands: [
    {
      name: 'list',
      summary: 'List them',
      options: [
        { flags: '--main', description: 'Only the main one' },
        { flags: '--limit <count>', description: 'No more than this' },
        NO_AGENT,
      ],
      examples: ['lwt worktrees list --json'],
      run: listAll,
    },
    {
      name: 'resolve',
      summary: 'Print the path of one',
      options: [
        ...WAYS.map((way) => ({ flags: `--${way} <${way}>`, description: `Find it by this ${way}` })),
        NO_AGENT,
      ],
      examples: ['lwt worktrees resolve --name login'],
      run: resolveOne,
    },
    {
      name: 'get',
      summary: 'Read one',
      arguments: [WORKTREE],
      options: [NO_AGENT],
      examples: ['lwt worktrees get login --json'],
      async run(invocation) {
        const { workspace, worktree } = await openWorktree(invocation);
        const items = await itemsFor(invocation, workspace, [worktree]);
        return { json: items[0], text: tableOf(items) };
      },
    },
    {
      name: 'context',
      summary: 'Read one, with its note and agents',
      arguments: [WORKTREE],
      options: [{ flags: '--include <parts>', description: 'notes, agents, or both with a comma' }],
      examples: ['lwt worktrees context login --json'],
      run: context,
    },
  ],
};

export const notesCommand: CommandSpec = {
  name: 'notes',
  summary: 'Read notes, for scripts',
  examples: ['lwt notes get login --json'],
  subcommands: [
    {
      name: 'get',
      summary: 'As note show',
      arguments: [WORKTREE],
      examples: ['lwt notes get login --json'],
      run: getNote,
    },
  ],
};

async function listAll(invocation: Invocation): Promise<CommandResult> {
  const written = invocation.value('limit') ?? '0';
  if (!/^\d+$/.test(written))
    throw new LwtError('usage', `--limit needs a number, not "${written}"`, { hint: 'Give one such as 10.' });
  const workspace = await openWorkspace(invocation);
  const all = invocation.has('main')
    ? [requireMainWorktree(workspace)]
    : workspace.worktrees.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const items = await itemsFor(invocation, workspace, all.slice(0, Number(written) || undefined));
  return {
    json: { repo: repositoryKey(workspace), count: items.length, limit: Number(written), items },
    text: tableOf(items),
  };
}

async function resolveOne(invocation: Invocation): Promise<CommandResult> {
  const [way, ...more] = WAYS.filter(invocation.has);
  if (!way || more.length > 0)
    throw new LwtError('usage', 'resolve needs one of --name, --path and --cwd', {
      hint: 'Give exactly one.',
    });
  const input = invocation.value(way) ?? '';
  const workspace = await openWorkspace(invocation);
  const path = realPath(absolutePath(input));
  const worktree =
    way === 'name'
      ? findWorktree(workspace.worktrees, input)
      : (innermostWorktree(workspace.worktrees, path) ?? failUnknown(workspace.worktrees, input));
  const byName = worktree.branch === input ? 'branch' : worktree.name === input ? 'basename' : 'path';
  const how = way === 'name' ? byName : way === 'path' && worktree.path !== path ? 'path-prefix' : way;
  return {
    json: { input, resolved_by: how, worktree: (await itemsFor(invocation, workspace, [worktree]))[0] },
    text: printablePath(worktree.path),
  };
}

async function context(invocation: Invocation): Promise<CommandResult> {
  const parts = (invocation.value('include') ?? 'notes,agents').toLowerCase().split(/\s*,\s*/);
  if (!parts.includes('notes') && !parts.includes('agents'))
    throw new LwtError('usage', '--include names neither notes nor agents', { hint: 'Give one or both.' });
  const { workspace, worktree } = await openWorktree(invocation);
  const items = await itemsFor(invocation, workspace, [worktree]);
  const note = parts.includes('notes') && items[0]?.note_present ? await getNote(invocation) : undefined;
  return {
    json: {
      worktree: items[0],
      note: note?.json,
      agent_sessions: parts.includes('agents') ? items[0]?.agent_sessions : undefined,
    },
    text: [tableOf(items), note?.text].filter(Boolean).join('\n\n'),
  };
}

async function getNote(invocation: Invocation): Promise<CommandResult> {
  return withWorktreeName(invocation, showNote);
}

async function itemsFor(
  invocation: Invocation,
  workspace: Workspace,
  worktrees: Worktree[],
): Promise<Json[]> {
  const { reports } = await surveyWorktrees(workspace, worktrees);
  return reports.map((report) => ({
    ...listedWorktree(worktreeJson(report), invocation),
    repo: repositoryKey(workspace),
  }));
}

function tableOf(items: Json[]): string {
  return plainTable(
    ['Name', 'Branch', 'Changes', 'Path'],
    items.map(({ name, branch, dirty, path }) =>
      [name, branch ?? 'detached', dirty ? 'some' : 'none', path].map(String),
    ),
  );
}
