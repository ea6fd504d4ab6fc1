import { Text } from 'ink';
import { render } from 'ink-testing-library';
import { expect, onTestFinished, test } from 'vitest';
import { useLogPane } from '../../hooks/use-panes.ts';
import { setState } from '../../src/store/store.ts';

test('a view is drawn again only for what it shows', async () => {
  let draws = 0;
  const View = () => <Text>{`now ${useLogPane().now}, draw ${++draws}`}</Text>;
  const { lastFrame, unmount } = render(<View />);
  onTestFinished(unmount);
  setState({ now: 1 });
  await expect.poll(lastFrame).toBe('now 1, draw 2');
  for (const tick of [1, 2, 3]) {
    setState({ tick });
    await new Promise(setImmediate);
  }
  setState({ now: 2 });
  await expect.poll(lastFrame).toBe('now 2, draw 3');
});
