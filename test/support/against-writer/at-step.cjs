// Preloaded into lwt: numbers its steps, and lets the writer act just before one of them.
// A step is the start of a process, or a rename, link or removal in the sandbox.
const fs = require('node:fs');
const childProcess = require('node:child_process');
const { act } = require('./writer.cjs');

const { root, report, step, action } = JSON.parse(process.env.AT_STEP);
const BRIEF_MS = 300;
/** Whether lwt writes these depends on what earlier runs left, which would shift the numbers. */
const CACHES = /\/(\.cache|\.local\/state|lwt\/cache)\//;

const steps = [];
const running = new Set();
let done;
let isActing = false;

function saveReport() {
  fs.writeFileSync(report, JSON.stringify({ steps, done, running: [...running] }));
}

function arrive(description) {
  if (isActing || steps.push(description) !== step) return;
  if (action.kind === 'kill') {
    saveReport();
    process.kill(process.pid, 'SIGKILL');
  }
  isActing = true;
  done = act(action, process.env);
  isActing = false;
  if (done && action.isBrief) setTimeout(() => act({ kind: 'unlock', root }), BRIEF_MS).unref();
}

function count(owner, name, describe) {
  const original = owner[name];
  owner[name] = Object.assign(function (...args) {
    const description = describe(...args);
    if (description) arrive(description.replaceAll(`${root}/`, ''));
    return original.apply(this, args);
  }, original);
}

for (const name of ['rename', 'link', 'unlink', 'rmdir', 'rm']) {
  const describe = (...args) => {
    const paths = args.filter((arg) => typeof arg === 'string' || Buffer.isBuffer(arg)).map(String);
    return paths.some((path) => path.startsWith(root) && !CACHES.test(path)) && `${name} ${paths.join(' ')}`;
  };
  count(fs, name, describe);
  count(fs, `${name}Sync`, describe);
  count(fs.promises, name, describe);
}

for (const name of ['spawnSync', 'execFileSync', 'execSync'])
  count(childProcess, name, (program, args) => [program, ...(Array.isArray(args) ? args : [])].join(' '));

// Every asynchronous way to start a process ends here.
const { spawn } = childProcess.ChildProcess.prototype;
childProcess.ChildProcess.prototype.spawn = function (options) {
  arrive(options.args.join(' ').replaceAll(`${root}/`, ''));
  const result = spawn.call(this, options);
  const { pid } = this;
  if (pid) running.add(pid);
  this.on('exit', () => running.delete(pid));
  return result;
};

process.on('exit', saveReport);
