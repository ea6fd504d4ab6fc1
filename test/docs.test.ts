import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatedFiles } from '../scripts/docs/generated-files.ts';

test('generated files match their sources (run `npm run docs`)', async () => {
  for (const [path, content] of Object.entries(await generatedFiles()))
    expect(readFileSync(path, 'utf8'), path).toBe(content);
});
