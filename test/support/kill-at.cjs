// Preloaded into lwt: kills it just before its Nth rename or process start, the points where state changes.
const fs = require('node:fs');
const childProcess = require('node:child_process');

let remaining = Number(process.env.KILL_AT);
let running = 0;

function die() {
  // A git that is already under way would finish after lwt's death; letting it finish first is the same.
  if (running === 0) process.kill(process.pid, 'SIGKILL');
}

const { renameSync } = fs;
fs.renameSync = (from, to) => {
  if (!/\/\.(cache|local\/state)\//.test(to) && --remaining <= 0) die();
  return renameSync(from, to);
};

const { spawn } = childProcess;
childProcess.spawn = (program, args, options) => {
  const changesState =
    /update-|read-tree| merge | rebase |checkout-index|symbolic-ref -m|worktree add|branch --move|config --local --(un|re)|add --int/.test(
      args.join(' '),
    );
  if (changesState && --remaining <= 0) die();
  running += Number(changesState);
  return spawn(program, args, options).on('exit', () => (running -= Number(changesState)));
};
