import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stateFolder } from '../base/user-folders.ts';

// One small file for each agent session, so that hooks, which run at every tool call, need no lock.

export const AGENT_STATES = ['busy', 'waiting', 'done', 'idle'] as const;

export type AgentState = (typeof AGENT_STATES)[number];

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
  tmuxSocket?: string;
  /** The process serves several terminals, and it is not known which is this session's. */
  isShared?: boolean;
  transcript?: string;
  /** The start of the last prompt. */
  task?: string;
  turnStartedAt?: number;
  /** When each state of the last hour began, oldest first. */
  history?: [at: number, state: AgentState][];
  last?: LastEvent;
}

/** What helps to tell, later, whether the agent has gone on without a word. */
export interface LastEvent {
  transcriptSize?: number;
  /** A question about that tool may be about to appear. */
  isBeforeTool?: boolean;
  /** A piece of the command that it asked to run, and the process that would start it. */
  command?: string;
  runner?: number;
  /** The subagent that asked. */
  asker?: string;
}

const VERSION = 1;

function agentsFolder(): string {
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
export function writeAgentRecord(record: AgentRecord, isNews = true): void {
  const draft = `${pathOf(record)}.${process.pid}`;
  mkdirSync(agentsFolder(), { recursive: true });
  writeFileSync(draft, JSON.stringify({ version: VERSION, data: record }), { mode: 0o600 });
  renameSync(draft, pathOf(record));
  if (isNews) announceChange();
}

export function deleteAgentRecord(record: Pick<AgentRecord, 'agent' | 'session'>): void {
  if (!existsSync(pathOf(record))) return;
  rmSync(pathOf(record), { force: true });
  announceChange();
}

/** Written when there is something new to show. Watching it spares the interface a reading at every tool call. */
export function agentNewsFile(): string {
  return join(agentsFolder(), 'news');
}

export function announceChange(): void {
  mkdirSync(agentsFolder(), { recursive: true });
  writeFileSync(agentNewsFile(), String(Date.now()));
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
      [
        data.agent,
        data.session,
        data.cwd,
        data.tmuxPane ?? '',
        data.tmuxSocket ?? '',
        data.transcript ?? '',
        data.task ?? '',
      ].every((field) => typeof field === 'string') &&
      [data.at, data.pid ?? 0].every(Number.isFinite) &&
      (data.history ?? []).every(([at, state]) => Number.isFinite(at) && AGENT_STATES.includes(state)) &&
      AGENT_STATES.includes(data.state);
    return version === VERSION && isWellFormed ? data : undefined;
  } catch {
    return undefined;
  }
}

export function isWorking({ state }: AgentRecord): boolean {
  return state === 'busy' || state === 'waiting';
}
