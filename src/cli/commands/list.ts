import { abbreviateHome } from '../../base/paths.ts';
import { warn } from '../../base/warnings.ts';
import type { Settings } from '../../config/schema.ts';
import { type Column, placeColumns, tableHeading, tableRow } from '../../format/table.ts';
import { type WorktreeColumn, worktreeCells, worktreeColumns } from '../../format/worktree-cells.ts';
import { worktreeJson } from '../../format/worktree-json.ts';
import { listStashes, stashesOf } from '../../git/stashes.ts';
import { repositoryTitle } from '../../operations/repository/open-repository.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { inTreeOrder } from '../../operations/stack/stack.ts';
import { missingFolder, whyUnlinked } from '../../operations/worktrees/missing-folder.ts';
import { type Survey, surveyWorktrees } from '../../operations/worktrees/survey.ts';
import { BOLD, type Line, MUTED, span } from '../../terminal/line.ts';
import type { CommandSpec } from '../command.ts';
import { openEverything, openWorkspace } from '../open.ts';
import { printablePath } from '../output.ts';
import { outputWidth, styledText } from '../styled-text.ts';

const SPACING = 2;

export const command: CommandSpec = {
  name: 'list',
  aliases: ['ls'],
  summary: 'List the worktrees and their state',
  options: [
    { flags: '--pristine', description: 'Print paths only, one a line' },
    { flags: '--all-repos', description: 'Cover every repository that lwt has seen' },
  ],
  examples: ['lwt list', "lwt list --json | jq -r '.[] | select(.dirty) | .name'"],
  async run(invocation) {
    const here = invocation.has('all-repos') ? undefined : await openWorkspace(invocation);
    const repositories = here ? [here] : await openEverything(invocation);
    if (invocation.has('pristine')) {
      const paths = repositories.flatMap(({ worktrees }) => worktrees.map(({ path }) => path));
      return { json: paths, text: paths.map(printablePath).join('\n') };
    }
    const [json, lines]: [unknown[], Line[]] = [[], []];
    for (const opened of repositories) {
      const survey = await surveyWorktrees(opened);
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
      else if (here) lines.push(...table(await withKnownMarks(here, survey), here.config.settings));
      else lines.push([], [span(repo, BOLD)], ...table(survey, undefined));
    }
    return { json, text: styledText(lines).replace(/^\n/, '') };
  },
};

/** Conflicts are those of the radar's last scan, as far as they still hold. */
async function withKnownMarks(workspace: Workspace, { base, reports }: Survey): Promise<Survey> {
  const [{ knownRivals }, { listSessions }] = await Promise.all([
    import('../../operations/radar/known-rivals.ts'),
    import('../../operations/commands/sessions.ts'),
  ]);
  const [rivals, sessions, stashes] = await Promise.all([
    knownRivals(workspace, reports, base),
    listSessions(workspace),
    listStashes(workspace.repository),
  ]);
  const marked = reports.map((report) => ({
    ...report,
    stashes: stashesOf(stashes, report.worktree),
    rivals: rivals.get(report.worktree.id),
    sessions: sessions.filter(({ worktreeId }) => worktreeId === report.worktree.id),
  }));
  return { base, reports: marked };
}

function table({ base, reports }: Survey, settings: Settings | undefined): Line[] {
  const rows = inTreeOrder(reports).map((report) => ({
    ...worktreeCells(report, Date.now() / 1000, settings),
    path: [span(process.stdout.isTTY ? abbreviateHome(report.worktree.path) : report.worktree.path, MUTED)],
  }));
  const wanted: Column<WorktreeColumn | 'path'>[] = [
    ...worktreeColumns(base?.name),
    { id: 'path', title: 'Path', rank: 99 },
  ];
  const columns = placeColumns(wanted, rows, outputWidth(), SPACING);
  return rows.length > 0
    ? [tableHeading(columns, SPACING), ...rows.map((row) => tableRow(columns, row, SPACING))]
    : [];
}
