// A scripted Claude Code. It runs the hooks in its settings, takes pastes, and logs each prompt to ~/heard-FOLDER.
// A prompt's first word is its script: `ask`, `work`, `write FILE`, `chatter`, or anything else for a plain turn.
import { execSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const [home, cwd] = [process.env.HOME, process.cwd()];
if (process.argv[2] === '--version') process.exit(console.log('2.1.300') ?? 0);
const transcript = `${home}/transcript-${process.pid}.jsonl`;
const { hooks } = JSON.parse(readFileSync(`${home}/.claude/settings.json`, 'utf8'));
const log = (file, entry) => appendFileSync(file, `${JSON.stringify(entry)}\n`);
const show = (text) => process.stdout.write(`\x1b[2J\x1b[H${text.replaceAll('\n', '\r\n')}\r\n`);
let answer;

function fire(event, fields = {}) {
  const input = JSON.stringify({
    hook_event_name: event,
    session_id: `s${process.pid}`,
    cwd,
    transcript_path: transcript,
    ...fields,
  });
  const output = hooks[event]
    .map((group) => execSync(group.hooks[0].command, { input, encoding: 'utf8' }))
    .join('');
  return output && JSON.parse(output).hookSpecificOutput.additionalContext;
}

async function workUntilReleased() {
  show('Working (esc to interrupt)');
  while (!existsSync(`${home}/release`)) await delay(50);
}

async function turn(prompt) {
  const context = fire('UserPromptSubmit', { prompt });
  log(`${home}/heard-${basename(cwd)}`, { prompt, ...(context && { context }) });
  const [word, file] = prompt.split(/\s/);
  if (word === 'write') writeFileSync(file, `${prompt}\n`);
  if (word === 'work') await workUntilReleased();
  for (let round = 0; word === 'chatter'; await delay(1500))
    fire(round++ % 2 ? 'PostToolUse' : 'PreToolUse', { tool_name: 'Read' });
  if (word === 'ask') {
    for (const event of ['PreToolUse', 'PermissionRequest'])
      fire(event, { tool_name: 'Bash', tool_input: { command: 'make all' } });
    show('Do you want to proceed?\n❯ 1. Yes\n  2. No');
    const key = await new Promise((resolve) => (answer = resolve));
    answer = undefined;
    if (key === '\x1b') {
      show('Interrupted');
      return log(transcript, {
        type: 'user',
        message: { content: [{ type: 'text', text: '[Request interrupted by user for tool use]' }] },
      });
    }
    await workUntilReleased();
  }
  show(`Finished: ${prompt.split('\n')[0].slice(0, 40)}`);
  fire('Stop');
}

let typed = '';
process.stdout.write('\x1b[?2004h');
process.stdin
  .setRawMode(true)
  .setEncoding('utf8')
  .on('data', (keys) => {
    if (answer) return answer(keys);
    typed += keys;
    if (/^\w+$/.test(keys)) process.stdout.write(`❯ ${keys}`);
    const [whole, pasted, plain] = /^(?:\x1b\[200~([\s\S]*?)\x1b\[201~|([^\x1b\r]*))\r/.exec(typed) ?? [];
    typed = typed.slice(whole?.length);
    if (whole) void turn(pasted ?? plain);
  });
fire('SessionStart');
if (process.argv[2]) void turn(process.argv.at(-1));
