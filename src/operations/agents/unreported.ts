import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expandPath } from '../../base/expand.ts';
import type { Settings } from '../../config/schema.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { innermostWorktree } from '../../git/worktrees.ts';
import { entryAt } from '../../system/files.ts';
import { allProcesses } from '../../system/process-table.ts';
import type { Agent } from './agent-status.ts';
import { agentKind } from './kinds.ts';
import { agentsAsSeen } from './look.ts';

type Sources = Settings['agent_sessions'];

const WRITING_WITHIN_MS = 30_000;

/** The agents that report through hooks, and those that `agent_sessions` finds without. */
export async function agentsOnShow(worktrees: readonly Worktree[], sources: Sources = {}): Promise<Agent[]> {
  if (sources.disabled) return [];
  const agents = await agentsAsSeen(worktrees);
  const others = [
    ...byTranscript(worktrees, sources),
    ...(sources.process_scan ? await byProcess(worktrees) : []),
  ];
  for (const other of others)
    if (!agents.some(({ agent, worktreeId }) => agent === other.agent && worktreeId === other.worktreeId))
      agents.push(other);
  return agents;
}

/** A transcript's content has no stable format, so only the time of its last change is read. */
function byTranscript(worktrees: readonly Worktree[], { claude_root, pi_root }: Sources): Agent[] {
  return worktrees.flatMap(({ id, path }) => {
    const folders = {
      claude: claude_root && join(expandPath(claude_root), path.replace(/[^a-zA-Z0-9]/g, '-')),
      pi: pi_root && join(expandPath(pi_root), `--${path.slice(1).replace(/[/:]/g, '-')}--`),
    };
    return Object.entries(folders).flatMap(([agent, folder]) =>
      (folder && entryAt(folder)?.isDirectory() ? readdirSync(folder) : []).flatMap((name): Agent[] => {
        const at = name.endsWith('.jsonl') ? (entryAt(join(folder ?? '', name))?.mtimeMs ?? 0) : 0;
        return Date.now() - at < WRITING_WITHIN_MS
          ? [
              {
                agent,
                session: basename(name, '.jsonl'),
                cwd: path,
                state: 'busy',
                at,
                pid: null,
                worktreeId: id,
              },
            ]
          : [];
      }),
    );
  });
}

async function byProcess(worktrees: readonly Worktree[]): Promise<Agent[]> {
  return (await allProcesses().catch(() => [])).flatMap(({ name, cwd = '/', pid }): Agent[] => {
    const worktree = (name === 'pi' || agentKind(name)) && innermostWorktree(worktrees, cwd);
    return worktree
      ? [
          {
            agent: name,
            session: String(pid),
            cwd,
            state: 'idle',
            at: Date.now(),
            pid,
            worktreeId: worktree.id,
          },
        ]
      : [];
  });
}
