import pMap from 'p-map';
import { DASHBOARD_COLUMNS, dashboardCells, dashboardJson } from '../../format/agents.ts';
import { outputWidth, styledText } from '../../format/styled-text.ts';
import { placeColumns, tableHeading, tableRow } from '../../format/table.ts';
import { configureAll, diffSizeOf, readDashboard } from '../../operations/agents/dashboard.ts';
import { GIT_PROCESS_LIMIT } from '../../operations/worktrees/survey.ts';
import type { CommandSpec } from '../command.ts';
import { configRequest, openEverything } from '../open.ts';
import { openInterface } from '../open-interface.ts';

export const watchCommands: CommandSpec[] = [
  {
    name: 'status',
    summary: 'List the agents in every known repository, with their diff size, last hour, tokens and cost',
    examples: ['lwt agent status'],
    async run(invocation) {
      const all = await readDashboard(
        await configureAll(await openEverything(invocation), configRequest(invocation)),
      );
      const rows = await pMap(
        all.filter(({ agent }) => agent),
        async (row) => ({ ...row, size: await diffSizeOf(row) }),
        { concurrency: GIT_PROCESS_LIMIT },
      );
      const cells = rows.map((row) => dashboardCells(row, Date.now()));
      const columns = placeColumns(DASHBOARD_COLUMNS, cells, outputWidth(), 2);
      return {
        json: rows.map(dashboardJson),
        text:
          rows.length > 0
            ? styledText([tableHeading(columns, 2), ...cells.map((row) => tableRow(columns, row, 2))])
            : 'No agents. lwt agent setup lets them report.',
      };
    },
  },
  {
    name: 'dashboard',
    summary: 'Open the interface on the live list of every repository, worktree and agent',
    examples: ['lwt agent dashboard'],
    hasNoJson: true,
    run: (invocation) => openInterface(invocation, 'agent-dashboard'),
  },
];
