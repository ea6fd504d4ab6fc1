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
    rows: 28,
    background: '2828/2a2a/3636',
  });
  await screen.waitFor((text) => text.includes('merged') && text.includes('would conflict'));
  screen.process.write('j');
  await screen.waitFor((text) => text.includes('Show the order before charging') && text.includes('fresh'));
  writeFileSync(
    join(projectRoot, 'docs/screenshot.png'),
    picture(screen.terminal, { text: '#f8f8f2', background: '#282a36' }, 1.5),
  );
  await screen.quit();
} finally {
  sandbox.remove();
}
