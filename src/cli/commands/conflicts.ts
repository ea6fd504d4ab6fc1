import { exitCodes } from '../../base/errors.ts';
import { collisionsJson, radarLines } from '../../format/radar.ts';
import { styledText } from '../../format/styled-text.ts';
import { changeInWords } from '../../operations/radar/changed-elsewhere.ts';
import { scanWorkspace } from '../../operations/radar/scan-workspace.ts';
import { whoChanged } from '../../operations/radar/who-changed.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';
import { printWarning, showProgress } from '../output.ts';

export const command: CommandSpec = {
  name: 'conflicts',
  summary:
    'Predict merge conflicts between worktrees, uncommitted work included; exit 3 if there are any, or 1 if not all could be checked',
  options: [
    {
      flags: '--file <path>',
      description: 'Only say which other worktrees have changed this file, and which lines',
      complete: 'file',
    },
  ],
  examples: ['lwt conflicts', 'lwt conflicts --json', 'lwt conflicts --file src/routes.js'],
  async run(invocation) {
    const workspace = await openWorkspace(invocation);
    const typed = invocation.value('file');
    if (typed !== undefined) {
      const { file, changes } = await whoChanged(workspace, typed);
      const lines = changes.map((change) => `${change.name} ${changeInWords(change)}`);
      return {
        json: changes,
        text: (lines.length > 0 ? lines : [`No other worktree has changed ${file}.`])
          .map(sanitize)
          .join('\n'),
      };
    }
    const scan = await scanWorkspace(workspace, showProgress).finally(() => showProgress(''));
    for (const gap of scan.gaps) printWarning(gap);
    const hasConflict = scan.collisions.some(({ conflicts }) => conflicts.length > 0);
    return {
      json: collisionsJson(scan),
      text: styledText(radarLines(scan, workspace.repository.gitConfig)),
      exitCode: hasConflict ? exitCodes.conflict : scan.gaps.length > 0 ? exitCodes.failed : 0,
    };
  },
};
