import { expect, test } from 'vitest';
import { builtInActions } from '../../src/actions/table.ts';
import { setState } from '../../src/store/store.ts';
import { KEY_ADVICE } from '../../src/tui/key-advice.ts';

test('the interface gives advice in keys, never in commands or flags', () => {
  setState({ bindings: builtInActions });
  const all = Object.values(KEY_ADVICE).map((word) => word('feat'));
  expect(all.filter((text) => /lwt |--\w|"\w+-[\w-]+"/.test(text))).toEqual([]);
  expect([KEY_ADVICE['force-delete']('feat'), KEY_ADVICE.unlock('feat')]).toEqual([
    'To move it to the trash anyway, press D.',
    'To unlock feat, choose "Lock or unlock the worktree" in the palette.',
  ]);
});

test('it names the key that the user has chosen', () => {
  setState({ bindings: [{ id: 'worktree-delete', keys: ['ctrl+d'] }] });
  expect(KEY_ADVICE['force-delete']('feat')).toContain('press ctrl+d');
});
