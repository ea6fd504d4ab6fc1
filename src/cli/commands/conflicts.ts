import { exitCodes } from '../../base/errors.ts';
import { collisionsJson, radarLines } from '../../format/radar.ts';
import { styledText } from '../../format/styled-text.ts';
import { scanWorkspace } from '../../operations/radar/scan-workspace.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';
import { printWarning, showProgress } from '../output.ts';

export const command: CommandSpec = {
  name: 'conflicts',
  summary:
    'Predict merge conflicts between worktrees, uncommitted work included; exit 3 if there are any, or 1 if not all could be checked',
  examples: ['lwt conflicts', 'lwt conflicts --json'],
  async run(invocation) {
    const workspace = await openWorkspace(invocation);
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
