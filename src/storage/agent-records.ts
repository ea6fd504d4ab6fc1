import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stateFolder } from '../base/user-folders.ts';

// One small file for each agent session, so that hooks, which run at every tool call, need no lock.

export type AgentState = 'busy' | 'waiting' | 'done' | 'idle';

export interface AgentRecord {
  agent: string;
  session: string;
  cwd: string;
  state: AgentState;
  /** Milliseconds since 1970. */
  at: number;
  /** Null once the session has ended in good order. */
  pid: number | null;
  tmuxPane?: string;
}

const VERSION = 1;

export function agentsFolder(): string {
  return join(stateFolder(), 'agents');
}

export function readAgentRecord(agent: string, session: string): AgentRecord | undefined {
  return parse(pathOf({ agent, session }));
}

export function readAgentRecords(): AgentRecord[] {
  const names = existsSync(agentsFolder()) ? readdirSync(agentsFolder()) : [];
  return names
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => parse(join(agentsFolder(), name)) ?? []);
}

/** Atomic, but not flushed to disk: after a power cut no agent is running anyway. */
export function writeAgentRecord(record: AgentRecord): void {
  const draft = `${pathOf(record)}.${process.pid}`;
  mkdirSync(agentsFolder(), { recursive: true });
  writeFileSync(draft, JSON.stringify({ version: VERSION, data: record }), { mode: 0o600 });
  renameSync(draft, pathOf(record));
}

export function deleteAgentRecord(record: Pick<AgentRecord, 'agent' | 'session'>): void {
  rmSync(pathOf(record), { force: true });
}

function pathOf({ agent, session }: Pick<AgentRecord, 'agent' | 'session'>): string {
  return join(agentsFolder(), `${`${agent}-${session}`.replace(/[^\w-]/g, '_').slice(0, 120)}.json`);
}

function parse(path: string): AgentRecord | undefined {
  try {
    const { version, data } = JSON.parse(readFileSync(path, 'utf8')) as {
      version: number;
      data: AgentRecord;
    };
    const isWellFormed =
      [data.agent, data.session, data.cwd, data.tmuxPane ?? ''].every((field) => typeof field === 'string') &&
      [data.at, data.pid ?? 0].every(Number.isFinite) &&
      ['busy', 'waiting', 'done', 'idle'].includes(data.state);
    return version === VERSION && isWellFormed ? data : undefined;
  } catch {
    return undefined;
  }
}
