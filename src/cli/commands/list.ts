import { abbreviateHome } from '../../base/paths.ts';
import { warn } from '../../base/warnings.ts';
import type { Settings } from '../../config/schema.ts';
import { outputWidth, styledText } from '../../format/styled-text.ts';
import { type Column, placeColumns, tableHeading, tableRow } from '../../format/table.ts';
import { type WorktreeColumn, worktreeCells, worktreeColumns } from '../../format/worktree-cells.ts';
import { worktreeJson } from '../../format/worktree-json.ts';
import { readBranches } from '../../git/branches.ts';
import { branchOf } from '../../git/worktrees.ts';
import { findDefaultBranch } from '../../operations/repository/default-branch.ts';
import { requireMainWorktree } from '../../operations/repository/main-worktree.ts';
import type { OpenedRepository } from '../../operations/repository/open-repository.ts';
import { repositoryTitle } from '../../operations/repository/open-repository.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { inTreeOrder, parentOf } from '../../operations/stack/stack.ts';
import { namesOf } from '../../operations/worktrees/find-worktree.ts';
import { withKnownMarks } from '../../operations/worktrees/known-marks.ts';
import { missingFolder, whyUnlinked } from '../../operations/worktrees/missing-folder.ts';
import { isBasedOn, isInState, WORKTREE_STATES } from '../../operations/worktrees/states.ts';
import { type Survey, surveyWorktrees } from '../../operations/worktrees/survey.ts';
import { readMetadata } from '../../storage/metadata.ts';
import { readPorts } from '../../storage/ports.ts';
import { BOLD, type Line, MUTED, span } from '../../terminal/line.ts';
import type { CommandSpec, Invocation } from '../command.ts';
import { refuseTogether } from '../command.ts';
import { openEverything, openWorkspace } from '../open.ts';
import { printablePath } from '../output.ts';

const SPACING = 2;

export const command: CommandSpec = {
  name: 'list',
  aliases: ['ls'],
  summary: 'List the worktrees and their state',
  arguments: [{ syntax: '[text]', description: 'Only those whose name or branch holds this' }],
  options: [
    { flags: '--pristine', description: 'Print paths only, one a line' },
    {
      flags: '--base <branch>',
      description: 'Only those that are stacked on this branch, or based on it',
      complete: 'branch',
    },
    {
      flags: '--state <state>',
      description: 'Only those in this state; may be repeated',
      complete: Object.keys(WORKTREE_STATES),
    },
    { flags: '--main', description: 'Only the main worktree' },
    { flags: '--no-status', description: 'Answer at once: read neither files nor history' },
    { flags: '--all-repos', description: 'Cover every repository that lwt has seen' },
  ],
  examples: [
    'lwt list',
    'lwt list login --state dirty',
    "lwt list --json | jq -r '.[] | select(.dirty) | .name'",
  ],
  async run(invocation) {
    refuseTogether(invocation, 'no-status', 'state');
    const here = invocation.has('all-repos') ? undefined : await openWorkspace(invocation);
    const repositories = here ? [here] : await openEverything(invocation);
    const paths: string[] = [];
    const [json, lines]: [unknown[], Line[]] = [[], []];
    for (const opened of repositories) {
      const survey = await surveyWanted(invocation, opened, here);
      paths.push(...survey.reports.map(({ worktree }) => worktree.path));
      if (invocation.has('pristine')) continue;
      const repo = repositoryTitle(opened.repository);
      for (const { worktree, problem: unread } of survey.reports) {
        const problem = whyUnlinked(worktree) ? missingFolder(worktree, 'not_found') : unread;
        if (problem)
          warn(
            `${unread ? `${worktree.label}: ` : ''}${problem.message}${problem.hint ? `. ${problem.hint}` : ''}`,
          );
      }
      if (invocation.has('json'))
        json.push(...survey.reports.map((report) => ({ ...worktreeJson(report), repo })));
      else if (here) lines.push(...table(survey, here.config.settings, invocation.has('no-status')));
      else lines.push([], [span(repo, BOLD)], ...table(survey, undefined, invocation.has('no-status')));
    }
    if (invocation.has('pristine')) return { json: paths, text: paths.map(printablePath).join('\n') };
    const note =
      paths.length === 0 && invocation.args[0] && !invocation.has('json')
        ? `No worktree matches "${invocation.args[0]}".`
        : undefined;
    return { json, text: styledText(lines).replace(/^\n/, ''), note };
  },
};

async function surveyWanted(
  { args: [text = ''], has, value, values }: Invocation,
  opened: OpenedRepository,
  here: Workspace | undefined,
): Promise<Survey> {
  const named = (has('main') ? [requireMainWorktree(opened)] : opened.worktrees).filter((worktree) =>
    namesOf(worktree).some((name) => name.toLowerCase().includes(text.toLowerCase())),
  );
  const isQuick = has('no-status') || (has('pristine') && !has('state'));
  const needsMarks = values('state').includes('conflict') || (!isQuick && !has('json'));
  // Conflicts are between worktrees, so those that are left out are read for them too.
  const read = isQuick
    ? await glance(opened, has('base'))
    : await surveyWorktrees(opened, needsMarks ? opened.worktrees : named);
  const { base, reports } = here && needsMarks ? await withKnownMarks(here, read) : read;
  const wantedBase = value('base');
  return {
    base,
    reports: reports.filter(
      (report) =>
        named.includes(report.worktree) &&
        values('state').every((state) => isInState(report, state)) &&
        (wantedBase === undefined || isBasedOn(report, wantedBase, base?.name)),
    ),
  };
}

async function glance({ repository, worktrees }: OpenedRepository, needsBase: boolean): Promise<Survey> {
  const [metadata, ports] = [readMetadata(repository.commonDir), readPorts()];
  const reports = worktrees.map((worktree) => ({
    worktree,
    metadata: metadata[worktree.id],
    numbers: { index: metadata[worktree.id]?.index, port: ports[worktree.adminDir] },
    parent: parentOf(repository.gitConfig, branchOf(worktree)),
  }));
  return { base: needsBase ? findDefaultBranch(repository, await readBranches(repository)) : null, reports };
}

function table({ base, reports }: Survey, settings: Settings | undefined, hasNoStatus: boolean): Line[] {
  const rows = inTreeOrder(reports).map((report) => ({
    ...worktreeCells(report, Date.now() / 1000, settings),
    path: [span(process.stdout.isTTY ? abbreviateHome(report.worktree.path) : report.worktree.path, MUTED)],
  }));
  const wanted: Column<WorktreeColumn | 'path'>[] = [
    ...worktreeColumns(base?.name).filter(({ id }) => !hasNoStatus || (id !== 'changes' && id !== 'base')),
    { id: 'path', title: 'Path', rank: 99 },
  ];
  const columns = placeColumns(wanted, rows, outputWidth(), SPACING);
  return rows.length > 0
    ? [tableHeading(columns, SPACING), ...rows.map((row) => tableRow(columns, row, SPACING))]
    : [];
}
