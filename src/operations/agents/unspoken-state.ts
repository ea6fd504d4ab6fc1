import { join } from 'node:path';
import { debug } from '../../base/debug-log.ts';
import { readTextIfPresent } from '../../base/paths.ts';
import type { AgentRecord, AgentState } from '../../storage/agent-records.ts';
import { entryAt, readRange } from '../../system/files.ts';
import { agentKind } from './kinds.ts';

// No agent runs a hook when the user allows a command, and most run none on Esc. What they write down tells instead.

const LONGEST_TAIL = 1_000_000;
const CLAUDE_STATES: Record<string, AgentState> = { busy: 'busy', waiting: 'waiting', idle: 'idle' };

const readTails = new Map<string, { stamp: string; state: AgentState | undefined }>();

/** The state that a busy or waiting agent has gone into since its last event, if its own files show one. */
export function stateSinceLastEvent(record: AgentRecord): AgentState | undefined {
  try {
    return bySessionFile(record) ?? byTranscript(record);
  } catch (error) {
    debug(error);
    return undefined;
  }
}

/** Claude Code keeps its state in `sessions/PID.json`, beside the folder of its transcripts. */
function bySessionFile({ agent, transcript, pid, session, at }: AgentRecord): AgentState | undefined {
  if (agent !== 'claude' || !transcript) return undefined;
  const text = readTextIfPresent(join(transcript, '../../../sessions', `${pid}.json`));
  const { sessionId, status, statusUpdatedAt } = JSON.parse(text || '{}') as Record<string, unknown>;
  return sessionId === session && Number(statusUpdatedAt) > at ? CLAUDE_STATES[String(status)] : undefined;
}

function byTranscript({ agent, transcript, last }: AgentRecord): AgentState | undefined {
  const signs = agentKind(agent)?.signs;
  const size = transcript && entryAt(transcript)?.size;
  if (!signs || !size || last?.transcriptSize === undefined || size <= last.transcriptSize) return undefined;
  const stamp = `${last.transcriptSize} ${size}`;
  if (readTails.get(transcript)?.stamp !== stamp) {
    const lines = readRange(transcript, Math.max(last.transcriptSize, size - LONGEST_TAIL), size)
      .toString()
      .split('\n');
    const states = lines.flatMap((line) => signs.find(([sign]) => sign.test(line))?.[1] ?? []);
    readTails.set(transcript, { stamp, state: states.at(-1) });
  }
  return readTails.get(transcript)?.state;
}
