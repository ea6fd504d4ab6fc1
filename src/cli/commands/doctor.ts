import { abbreviateHome } from '../../base/paths.ts';
import { styledText } from '../../format/styled-text.ts';
import {
  checkGit,
  checkOptionalTools,
  checkRepositorySetUp,
  checkStateFolder,
  checkWorktrees,
  type Finding,
  failedCheck,
} from '../../operations/repository/doctor.ts';
import { fit, gap, type Line, MUTED, span } from '../../terminal/line.ts';
import type { CommandSpec, Invocation } from '../command.ts';
import { openIfInRepository } from '../open.ts';
import { hasShellIntegration, integrationHint } from '../shell/handoff.ts';
import { load } from './config.ts';

const MARKS = {
  ok: span('✓ ', { color: 'success' }),
  note: span('- ', { color: 'warning' }),
  problem: span('✗ ', { color: 'error' }),
};
const NAME_WIDTH = 12;

export const command: CommandSpec = {
  name: 'doctor',
  summary:
    'Check git, the config, the shell integration, optional tools and worktree records; exit 1 on a problem',
  examples: ['lwt doctor'],
  async run(invocation) {
    const git = await checkGit();
    const needingGit =
      git.status === 'problem'
        ? []
        : [...(await checkConfig(invocation)), ...(await checkRepository(invocation))];
    const findings = [git, ...needingGit, checkShell(), checkStateFolder(), ...checkOptionalTools()];
    const isHealthy = findings.every(({ status }) => status !== 'problem');
    return {
      json: { ok: isHealthy, findings },
      text: styledText(findings.flatMap(findingLines)),
      exitCode: isHealthy ? 0 : 1,
    };
  },
};

async function checkConfig(invocation: Invocation): Promise<Finding[]> {
  try {
    const { files, warnings } = await load(invocation);
    const fine: Finding = {
      check: 'config',
      status: 'ok',
      message: files.map(abbreviateHome).join(', ') || 'defaults',
    };
    return [
      fine,
      ...warnings.map(
        (message): Finding => ({
          check: 'config',
          status: 'note',
          message,
          fix: 'Correct or remove it: lwt config edit',
        }),
      ),
    ];
  } catch (error) {
    return [failedCheck('config', error)];
  }
}

async function checkRepository(invocation: Invocation): Promise<Finding[]> {
  try {
    const opened = await openIfInRepository(invocation);
    if (opened) return [...(await checkWorktrees(opened.worktrees)), ...checkRepositorySetUp(opened)];
    return [
      {
        check: 'worktrees',
        status: 'note',
        message: 'not in a repository',
        fix: 'Run lwt doctor inside one to check its worktrees.',
      },
    ];
  } catch (error) {
    return [failedCheck('worktrees', error)];
  }
}

function checkShell(): Finding {
  if (hasShellIntegration) return { check: 'shell', status: 'ok', message: 'integration is active' };
  return { check: 'shell', status: 'note', message: 'no integration in this shell', fix: integrationHint() };
}

function findingLines({ check, status, message, fix }: Finding): Line[] {
  const first = [MARKS[status], ...fit([span(check)], NAME_WIDTH), span(message)];
  return fix ? [first, [gap(NAME_WIDTH + 2), span(fix, MUTED)]] : [first];
}
