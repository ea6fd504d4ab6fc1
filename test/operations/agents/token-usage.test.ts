import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { usageOf } from '../../../src/operations/agents/token-usage.ts';
import { World } from '../../support/world.ts';

const rates = { big: { input: 1e6, output: 2e6, cache_read: 0 }, 'big-cheap': { input: 0, output: 0 } };
const lines = (...entries: object[]) => entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
const claude = (id: string, more = {}) => ({
  type: 'assistant',
  message: {
    id,
    model: 'big-1',
    stop_reason: 'end_turn',
    usage: { input_tokens: 1, output_tokens: 5, cache_read_input_tokens: 10 },
    ...more,
  },
});
const codex = (model: string, times: number) => [
  { type: 'turn_context', payload: { model } },
  {
    type: 'event_msg',
    payload: {
      type: 'token_count',
      info: {
        total_token_usage: {
          input_tokens: 11 * times,
          cached_input_tokens: 10 * times,
          output_tokens: 5 * times,
        },
      },
    },
  },
];
const gemini = (id: string) => ({
  id,
  type: 'gemini',
  model: 'unpriced',
  tokens: { input: 11, cached: 10, output: 3, thoughts: 2 },
});

test.each([
  ['claude', lines(claude('a'), claude('a'), claude('b')), 22],
  ['codex', lines(...codex('big-1', 1), ...codex('big-cheap', 2)), 11],
  ['gemini', lines(gemini('a'), gemini('a'), gemini('b')), undefined],
])('%s: each message counts once, at the rate of its model', async (agent, text, cost) => {
  const world = new World();
  const transcript = world.write(world.path('session.jsonl'), `${text}{"half a li`);
  expect(await usageOf({ agent, transcript }, rates)).toEqual({
    input: 2,
    output: 10,
    cache_read: 20,
    cache_write: 0,
    cost,
  });
});

test.each([
  'not JSON\n',
  lines(claude('b', { usage: { tokens_in: 3 } })),
  lines(claude('b', { stop_reason: null })),
])('there is no figure after %s', async (text) => {
  const world = new World();
  const transcript = world.write(world.path('session.jsonl'), lines(claude('a')));
  expect(await usageOf({ agent: 'claude', transcript }, rates)).toMatchObject({ output: 5 });
  appendFileSync(transcript, text);
  expect(await usageOf({ agent: 'claude', transcript }, rates)).toBeUndefined();
});
