import { expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/parse.ts';
import { loadRootCommand } from '../../src/cli/registry.ts';

const parse = async (...argv: string[]) => parseArguments(await loadRootCommand(), argv);

test('help lists the commands in groups, within 80 columns', async () => {
  const { text } = await parse('--help');
  expect(text).toMatch(/^Look around:\n {2}list, ls[\s\S]*^Undo:\n {2}undo/m);
  expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test.each([
  [['lsit', '--pristine'], "Unknown command 'lsit' (Did you mean list?)"],
  [['trash', 'emty', '--yes'], "Unknown command 'emty' (Did you mean empty?)"],
  [['list', '--nope'], "Unknown option '--nope'"],
  [['--nope'], "Unknown option '--nope'"],
])('%j names what is wrong first', async (argv, message) => {
  await expect(parse(...argv)).rejects.toThrow(message);
});
