import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { projectRoot } from '../project-root.ts';
import { PtyScreen } from '../support/pty-screen.ts';
import { Sandbox } from '../support/sandbox.ts';
import { buildDemoRepository } from './demo-repository.ts';
import { picture } from './picture.ts';

const sandbox = new Sandbox();
try {
  const cwd = buildDemoRepository(sandbox);
  const env = { ...sandbox.env, COLORTERM: 'truecolor' };
  const screen = new PtyScreen('lwt', ['--offline'], {
    cwd,
    env,
    columns: 150,
    rows: 32,
    background: '2828/2a2a/3636',
  });
  await screen.waitFor((text) => text.includes('merged') && text.includes('would conflict'));
  screen.process.write('j');
  await screen.waitFor((text) => text.includes('Show the order before charging') && text.includes('fresh'));
  await screen.waitFor((text) => text.includes('checkout-flow, uncommitted'));
  await save(screen, 'screenshot.png');
  screen.process.write('b');
  await screen.waitFor((text) => text.includes('since its base'));
  screen.process.write('|');
  await screen.waitFor(
    (text) => /│ *\d+ \+.*shippingFor/.test(text) && !text.includes('uncommitted') && /\d -.*│/.test(text),
  );
  await save(screen, 'review.png');
  screen.process.write('q');
  await screen.quit();
} finally {
  sandbox.remove();
}

async function save(screen: PtyScreen, name: string): Promise<void> {
  // A frame can arrive in several reads.
  for (let received = 0; received !== screen.bytesReceived; await delay(500)) received = screen.bytesReceived;
  writeFileSync(
    join(projectRoot, 'docs', name),
    picture(screen.terminal, { text: '#f8f8f2', background: '#282a36' }, 1.5),
  );
}
