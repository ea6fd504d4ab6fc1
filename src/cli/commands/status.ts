import { explainError, LwtError } from '../../base/errors.ts';
import { shortId } from '../../format/words.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { branchOf, currentWorktree } from '../../git/worktrees.ts';
import { agentsIn } from '../../operations/agents/agent-status.ts';
import type { OpenedRepository } from '../../operations/repository/open-repository.ts';
import { openRepository } from '../../operations/repository/open-repository.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { readCachedStatus, writeCachedStatus } from '../../storage/status-cache.ts';
import { startDetached } from '../../system/process.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec, Invocation } from '../command.ts';
import { refuseTogether, WORKTREE_ARGUMENT } from '../command.ts';

const FIELDS = [
  'name',
  'branch',
  'path',
  'repo',
  'operation',
  'agent',
  'index',
  'port',
  'changes',
  'upstream',
  'base',
  'state',
  'pr',
  'conflicts',
  'description',
  'tags',
];
const REFRESH_AFTER_MS = 5000;
const ESCAPES: Record<string, RegExp> = { tmux: /#/g, zsh: /%/g };

export const command: CommandSpec = {
  name: 'status',
  summary: 'Show one worktree in full, or as a line for a prompt',
  arguments: [WORKTREE_ARGUMENT],
  options: [
    {
      flags: '--format <template>',
      description: `Print this at once, from cached state. Fields in braces: ${FIELDS.join(', ')}`,
    },
    {
      flags: '--escape <for>',
      description: 'Keep the values from being read as markup',
      complete: Object.keys(ESCAPES),
    },
  ],
  examples: ['lwt status', "lwt status --format '{branch} {changes} {agent}'"],
  async run(invocation) {
    const template = invocation.value('format');
    refuseTogether(invocation, 'format', 'json');
    return template === undefined
      ? (await import('../full-status.ts')).fullStatus(invocation)
      : { text: await formatted(invocation, template) };
  },
};

/** Empty outside a worktree, as a prompt is drawn everywhere. */
async function formatted(invocation: Invocation, template: string): Promise<string> {
  const unknown = [...template.matchAll(/\{(\w+)\}/g)].find(([, field = '']) => !FIELDS.includes(field));
  if (unknown)
    throw new LwtError('usage', `--format has the unknown field ${unknown[0]}`, {
      hint: `Choose from: ${FIELDS.join(', ')}.`,
    });
  const [name] = invocation.args;
  const opened = await openRepository(invocation.value('repo')).catch((error: unknown) =>
    explainError(error).code === 'not_a_repository' && !name ? undefined : Promise.reject(error),
  );
  const worktree =
    opened && (name === undefined ? currentWorktree(opened.worktrees) : findWorktree(opened.worktrees, name));
  if (!opened || !worktree) return '';
  const fields: Record<string, string | undefined> = {
    ...(await cachedFields(invocation, opened, worktree)),
    name: worktree.name,
    branch: branchOf(worktree) ?? shortId(worktree.head ?? ''),
    path: worktree.path,
    repo: opened.repository.name,
    operation: worktree.operation ?? '',
    agent: agentsIn(opened.worktrees).find(({ worktreeId }) => worktreeId === worktree.id)?.state,
  };
  const markup = ESCAPES[invocation.value('escape') ?? ''];
  return template.replace(/( ?)\{(\w+)\}/g, (_match, space: string, field: string) => {
    const value = sanitize(fields[field] ?? '');
    return value && space + (markup ? value.replace(markup, '$&$&') : value);
  });
}

/** An answer that is getting old is still given, and read again in the background for the next time. */
async function cachedFields(
  invocation: Invocation,
  { repository }: OpenedRepository,
  worktree: Worktree,
): Promise<Record<string, string>> {
  const cached = readCachedStatus(worktree.adminDir);
  if (cached?.branch !== worktree.branch)
    return (await (await import('../full-status.ts')).fullStatus(invocation)).fields;
  if (Math.abs(Date.now() - cached.at) < REFRESH_AFTER_MS) return cached.fields;
  writeCachedStatus(worktree.adminDir, { ...cached, at: Date.now() });
  const place = worktree.isMissing ? repository.root : worktree.path;
  await startDetached([
    process.execPath,
    process.argv[1] ?? '',
    'status',
    '--repo',
    place,
    '--',
    worktree.path,
  ]);
  return cached.fields;
}
