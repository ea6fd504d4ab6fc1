import { cleanup, render } from 'ink-testing-library';
import { afterEach, expect, test } from 'vitest';
import { App } from '../../components/App.tsx';
import { builtInActions } from '../../src/actions/table.ts';
import { LwtError } from '../../src/base/errors.ts';
import { parseStatus } from '../../src/git/status.ts';
import { chooseFromMenu } from '../../src/store/dialogs.ts';
import { updateList } from '../../src/store/lists.ts';
import { say } from '../../src/store/messages.ts';
import { getState, setState, store } from '../../src/store/store.ts';

const clean = parseStatus(Buffer.from(''));

function show(names: string[], state = {}) {
  const worktrees = names.map((name) => ({
    id: name,
    name,
    label: name,
    path: `/w/${name}`,
    branch: `topic/${name}`,
    head: 'a'.repeat(40),
    lockReason: null,
    heldBranch: null,
  }));
  const base = {
    repository: { name: 'shop', root: '/shop' },
    worktrees,
    size: { columns: 100, rows: 24 },
    bindings: builtInActions,
  };
  setState({ ...store.getInitialState(), ...base, ...state }, true);
  const app = render(<App />);
  return { ...app, text: () => app.lastFrame().replace(/\x1b\[[\d;]*m/g, '') };
}

afterEach(cleanup);

test('unknown and unreadable never look clean', () => {
  const facts = new Map([
    ['known', { status: clean }],
    ['broken', { problem: new LwtError('failed', 'bad index') }],
  ]);
  const { text } = show(['broken', 'known', 'pending'], { facts });
  expect(text()).toMatch(/broken .*✗ error/);
  expect(text()).toMatch(/known .*clean/);
  expect(text()).toMatch(/pending +topic\/pending +… /);
  expect(text()).toContain('reading 1…');
});

test('columns give way as the window narrows, the name last', () => {
  const facts = new Map([
    [
      'login',
      { status: { ...clean, upstream: 'o/x', ahead: 1, behind: 0 }, integration: 'merged', lastActive: 0 },
    ],
  ]);
  const heading = (columns: number) =>
    show(['login'], { facts, isZoomed: true, size: { columns, rows: 10 } })
      .text()
      .split('\n')[2]
      .match(/[\w±]+/g)
      .join(' ');
  expect([90, 50, 29, 20].map(heading)).toEqual([
    'Name Branch Changes Remote ±base State Age',
    'Name Changes Remote ±base State Age',
    'Name Changes State',
    'Name State',
  ]);
});

test('only the rows around the selection are drawn', async () => {
  const { text } = show(Array.from({ length: 500 }, (_, index) => `w${1000 + index}`));
  updateList('worktrees', { key: 'w1300' });
  await expect.poll(text).toContain('301 of 500');
  expect(text()).toMatch(/› +w1300/);
  expect(text().split('\n')).toHaveLength(24);
});

test('typing in the footer filters the list', async () => {
  const { text, stdin } = show(['alpha', 'beta']);
  updateList('worktrees', { editing: 'filter' });
  await expect.poll(text).toContain('Filter:');
  stdin.write('bet');
  await expect.poll(text).not.toContain('alpha');
  expect(getState().lists.worktrees.filter).toBe('bet');
});

test('a menu answers with the chosen value', async () => {
  const { text, stdin } = show([]);
  const answer = chooseFromMenu({
    title: 'Pick',
    items: [
      { label: 'Tea', value: 1 },
      { label: 'Milk', value: 2 },
    ],
  });
  await expect.poll(text).toContain('› Tea');
  stdin.write('j');
  await expect.poll(text).toContain('› Milk');
  stdin.write('\r');
  expect(await answer).toBe(2);
});

test('a warning stays on show when the operation then succeeds', () => {
  say('warning', 'One commit was left out.');
  say('success', 'Synced 1 of 1');
  expect(getState().shownMessage).toMatchObject({
    level: 'warning',
    text: 'Synced 1 of 1. One commit was left out.',
  });
});
