import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const NEEDED = [
  'git',
  'git-crypt',
  'tmux',
  'bash',
  'zsh',
  'fish',
  'less',
  'gh',
  'lsof',
  'nvim',
  'ps',
  'ssh-keygen',
];

export default function setup({ provide }) {
  const missing = NEEDED.filter((program) => spawnSync('sh', ['-c', `command -v ${program}`]).status !== 0);
  if (missing.length > 0) {
    throw new Error(
      `The tests need ${missing.join(', ')}. Run scripts/install-test-tools, or install them yourself.`,
    );
  }
  execFileSync('npm', ['run', '--silent', 'build'], { stdio: 'inherit' });
  const codeCache = mkdtempSync(join(tmpdir(), 'lwt-code-'));
  provide('codeCache', codeCache);
  return () => rmSync(codeCache, { recursive: true });
}
