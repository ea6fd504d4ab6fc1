import { explainError, LwtError } from '../../base/errors.ts';
import { currentFolder, realPath } from '../../base/paths.ts';
import { readAdminState } from '../../git/admin-folders.ts';
import { worktreeAround } from '../../git/pointers.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Agent } from '../../operations/agents/agent-status.ts';
import { agentsIn } from '../../operations/agents/agent-status.ts';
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
  const [name, repo] = [invocation.args[0], invocation.value('repo')];
  const place =
    name === undefined && repo === undefined
      ? worktreeAround(realPath(currentFolder()))
      : findWorktree((await openRepository(repo)).worktrees, name);
  if (!place) return '';
  const isHere = ({ cwd }: Agent): boolean => worktreeAround(cwd)?.path === place.path;
  const fields: Record<string, string | undefined> = {
    ...(await cachedFields(invocation, place)),
    operation: readAdminState(place.adminDir).operation ?? '',
    agent: agentsIn([{ id: '', path: place.path }]).find(isHere)?.state,
  };
  if (!fields.path) return '';
  const markup = ESCAPES[invocation.value('escape') ?? ''];
  return template.replace(/( ?)\{(\w+)\}/g, (_match, space: string, field: string) => {
    const value = sanitize(fields[field] ?? '');
    return value && space + (markup ? value.replace(markup, '$&$&') : value);
  });
}

/** An answer that is getting old is still given, and read again in the background for the next time. */
async function cachedFields(
  invocation: Invocation,
  worktree: Pick<Worktree, 'path' | 'adminDir'>,
): Promise<Record<string, string>> {
  const cached = readCachedStatus(worktree.adminDir);
  if (!cached) {
    // The folder of a bare layout has a `.git`, and is no worktree.
    const reading = (await import('../full-status.ts')).fullStatus(invocation);
    return reading.then(
      ({ fields }) => fields,
      (error: unknown) => (explainError(error).code === 'usage' ? {} : Promise.reject(error)),
    );
  }
  if (Math.abs(Date.now() - cached.at) < REFRESH_AFTER_MS) return cached.fields;
  writeCachedStatus(worktree.adminDir, { ...cached, at: Date.now() });

  await startDetached([process.execPath, process.argv[1] ?? '', 'status', '--repo', worktree.path]);
  return cached.fields;
}
