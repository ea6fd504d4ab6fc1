import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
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
  save(screen, 'screenshot.png');
  screen.process.write('b');
  await screen.waitFor((text) => text.includes('since its base'));
  screen.process.write('|');
  await screen.waitFor(
    (text) => /│ *\d+ \+.*shippingFor/.test(text) && !text.includes('uncommitted') && /\d -.*│/.test(text),
  );
  save(screen, 'review.png');
  screen.process.write('q');
  await screen.quit();
} finally {
  sandbox.remove();
}

function save({ terminal }: PtyScreen, name: string): void {
  writeFileSync(
    join(projectRoot, 'docs', name),
    picture(terminal, { text: '#f8f8f2', background: '#282a36' }, 1.5),
  );
}
