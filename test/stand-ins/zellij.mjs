// A strict stand-in for zellij: it accepts only what the version in ZELLIJ_STAND_IN_VERSION does.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';

const version = process.env.ZELLIJ_STAND_IN_VERSION ?? '0.45.0';
const minor = Number(version.split('.')[1]);
const file = `${process.env.HOME}/zellij.json`;
const sessions = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
const args = process.argv.slice(2);
const isInside = process.env.ZELLIJ !== undefined;

function fail(message, code = 1) {
  console.error(message);
  process.exit(code);
}

function matches(...pattern) {
  return (
    pattern.length === args.length &&
    pattern.every((part, index) => (part === '*' ? !args[index].startsWith('-') : part === args[index]))
  );
}

if (matches('--version')) console.log(`zellij ${version}`);
else if (matches('list-sessions', '-n')) {
  if (Object.keys(sessions).length === 0) fail('No active zellij sessions found.');
  for (const [name, session] of Object.entries(sessions)) {
    if (session.listingsLeft !== undefined && session.listingsLeft-- <= 0) session.hasExited = true;
    writeFileSync(file, JSON.stringify(sessions));
    const { hasExited } = session;
    const suffix = hasExited
      ? '(EXITED - attach to resurrect)'
      : name === process.env.ZELLIJ_SESSION_NAME
        ? '(current)'
        : '';
    console.log(`${name} [Created 1h 2m ago] ${suffix}`);
  }
} else if (minor >= 40 && matches('attach', '--create-background', '*', 'options', '--default-layout', '*')) {
  const [, , name, , , layout] = args;
  const socket = `${process.env.ZELLIJ_SOCKET_DIR ?? '/tmp/zellij-0'}/contract_version_1/${name}`;
  if (name.includes('/') || !isAbsolute(layout) || Buffer.byteLength(socket) >= 108)
    fail('Bad session name or layout');
  if (sessions[name] && !sessions[name].hasExited) fail('Session already exists');
  sessions[name] = {
    layout: sessions[name]?.layout ?? readFileSync(layout, 'utf8'),
    branch: process.env.WORKTREE_BRANCH,
  };
} else if (matches('attach', '*')) {
  if (isInside || !process.stdin.isTTY || !sessions[args[1]]) fail('Cannot attach');
} else if (minor >= 44 && isInside && matches('action', 'switch-session', '*')) {
  if (!sessions[args[2]]) fail('No such session');
} else if (matches('kill-session', '*')) {
  if (!sessions[args[1]] || sessions[args[1]].hasExited) fail('No such session');
  // The real one returns before its server has gone.
  sessions[args[1]].listingsLeft = 1;
} else if (matches('delete-session', '--force', '*')) {
  if (!sessions[args[2]]?.hasExited) fail('Not found', 2);
  delete sessions[args[2]];
} else fail(`error: unexpected arguments ${args.join(' ')}`, 2);

if (!/^(--version|list-sessions)$/.test(args[0])) {
  writeFileSync(file, JSON.stringify(sessions));
  appendFileSync(`${process.env.HOME}/zellij.log`, `${args.slice(0, 3).join(' ')}\n`);
}
