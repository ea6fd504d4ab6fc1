import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import pMap from 'p-map';
import { debug } from '../../base/debug-log.ts';
import type { Settings } from '../../config/schema.ts';
import type { AgentRecord } from '../../storage/agent-records.ts';
import { isRecord } from '../../storage/stored-file.ts';
import { readRange } from '../../system/files.ts';
export interface Tokens {
  /** Without those that were read from or written to a cache. */
  input: number;
  output: number;
  cache_read: number;
  cache_write: number;
}

export interface Usage extends Tokens {
  /** Undefined unless every model that was used has a rate. */
  cost: number | undefined;
}

/** What one transcript has said so far. */
interface Tally {
  offset: number;
  isUnreadable?: boolean;
  model?: string;
  /** By message. Undefined where a count is missing or not final. */
  uses: Map<string, { model: string; tokens: Tokens | undefined }>;
}

type Fields = Record<string, unknown>;

const CHUNK = 4_000_000;
const KINDS = ['input', 'output', 'cache_read', 'cache_write'] as const;

/** Only lines with the `mark` are parsed. */
const READERS: Record<string, { mark: RegExp; read(line: Fields, tally: Tally): void }> = {
  claude: {
    mark: /"type": ?"assistant"/,
    read({ type, message }, { uses }) {
      const { id, model, usage, stop_reason: reason } = fieldsOf(message);
      if (type !== 'assistant' || model === '<synthetic>') return;
      const {
        input_tokens,
        output_tokens,
        cache_read_input_tokens = 0,
        cache_creation_input_tokens = 0,
      } = fieldsOf(usage);
      // A message is written once for each of its parts. Until it has ended, the output is a placeholder.
      const isFinal = reason !== null && typeof id === 'string';
      uses.set(String(id), {
        model: String(model),
        tokens: isFinal
          ? counted(input_tokens, output_tokens, cache_read_input_tokens, cache_creation_input_tokens)
          : undefined,
      });
    },
  },
  codex: {
    mark: /"type": ?"(token_count|turn_context)"/,
    read({ type, payload }, tally) {
      const { model, info } = fieldsOf(payload);
      if (type === 'turn_context') tally.model = String(model);
      if (!info) return;
      const {
        input_tokens: input,
        cached_input_tokens: read,
        cache_write_input_tokens: written = 0,
        output_tokens: output,
      } = fieldsOf(fieldsOf(info).total_token_usage);
      // Each count is the session's total, so the present model has what the earlier ones do not.
      const name = tally.model ?? '';
      const others = sum(
        [...tally.uses.values()].filter((use) => use.model !== name).flatMap((use) => use.tokens ?? []),
      );
      const total = counted(Number(input) - Number(read) - Number(written), output, read, written);
      tally.uses.set(name, {
        model: name,
        tokens: total && counted(...KINDS.map((kind) => total[kind] - others[kind])),
      });
    },
  },
  gemini: {
    mark: /"type": ?"gemini"/,
    read({ id, type, model, tokens }, { uses }) {
      if (type !== 'gemini' || !tokens) return;
      const { input, output, cached, thoughts = 0, tool = 0 } = fieldsOf(tokens);
      uses.set(String(id), {
        model: String(model),
        tokens: counted(
          Number(input) + Number(tool) - Number(cached),
          Number(output) + Number(thoughts),
          cached,
          0,
        ),
      });
    },
  },
};

const tallies = new Map<string, Tally>();

/** A transcript has no stable format. Where any of it is not as expected, there is no answer. */
export async function usageOf(
  { agent, transcript }: AgentRecord,
  rates: Settings['agent_rates'],
): Promise<Usage | undefined> {
  const reader = READERS[agent];
  if (!reader || !transcript?.endsWith('.jsonl')) return undefined;
  try {
    const subagents = join(transcript.replace(/\.jsonl$/, ''), 'subagents');
    const files = [
      transcript,
      ...(existsSync(subagents)
        ? readdirSync(subagents, { recursive: true })
            .map(String)
            .filter((name) => name.endsWith('.jsonl'))
            .map((name) => join(subagents, name))
        : []),
    ];
    const read = await pMap(files, (file) => tallyOf(file, reader), { concurrency: 1 });
    const uses = [...new Map(read.flatMap((tally) => [...tally.uses])).values()];
    if (
      uses.length === 0 ||
      read.some(({ isUnreadable }) => isUnreadable) ||
      uses.some(({ tokens }) => !tokens)
    )
      return undefined;
    const cost = uses.reduce((total, { model, tokens }) => total + costOf(model, tokens as Tokens, rates), 0);
    return {
      ...sum(uses.flatMap(({ tokens }) => tokens ?? [])),
      cost: Number.isNaN(cost) ? undefined : cost,
    };
  } catch (error) {
    debug(error);
    return undefined;
  }
}

export function totalTokens(tokens: Tokens): number {
  return KINDS.reduce((total, kind) => total + tokens[kind], 0);
}

/** Reads on from where it last stopped, up to the last whole line. */
async function tallyOf(file: string, { mark, read }: (typeof READERS)[string]): Promise<Tally> {
  const { size, ino } = statSync(file);
  const known = tallies.get(`${ino} ${file}`);
  const tally: Tally = known && known.offset <= size ? known : { offset: 0, uses: new Map() };
  tallies.set(`${ino} ${file}`, tally);
  for (let length = CHUNK; tally.offset < size && !tally.isUnreadable; await nextTurn()) {
    const bytes = readRange(file, tally.offset, Math.min(size, tally.offset + length));
    const end = bytes.lastIndexOf('\n') + 1;
    if (end === 0 && bytes.length < length) break;
    length = end === 0 ? 2 * length : CHUNK;
    tally.offset += end;
    for (const line of bytes
      .toString('utf8', 0, end)
      .split('\n')
      .filter((each) => each.trim())) {
      try {
        if (mark.test(line) || !/^\{.*\}\s*$/s.test(line)) read(JSON.parse(line) as Fields, tally);
      } catch {
        tally.isUnreadable = true;
      }
    }
  }
  return tally;
}

/** By the longest name in `rates` that the model's starts with. Not a number if there is none. */
function costOf(model: string, tokens: Tokens, rates: Settings['agent_rates']): number {
  const [name = ''] = Object.keys(rates)
    .filter((start) => model.startsWith(start))
    .sort((a, b) => b.length - a.length);
  const rate = rates[name];
  return rate
    ? KINDS.reduce((total, kind) => total + (tokens[kind] * (rate[kind] ?? rate.input)) / 1e6, 0)
    : Number.NaN;
}

function counted(...counts: unknown[]): Tokens | undefined {
  const [input = 0, output = 0, cache_read = 0, cache_write = 0] = counts as number[];
  return counts.every((count) => Number.isInteger(count) && Number(count) >= 0)
    ? { input, output, cache_read, cache_write }
    : undefined;
}

function sum(all: readonly Tokens[]): Tokens {
  return counted(...KINDS.map((kind) => all.reduce((total, tokens) => total + tokens[kind], 0))) as Tokens;
}

function fieldsOf(value: unknown): Fields {
  return isRecord(value) ? value : {};
}
