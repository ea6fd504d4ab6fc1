// What an editor, an agent or another git does. It runs while lwt stands still, so that a case repeats exactly.
const { execFileSync } = require('node:child_process');
const { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join, resolve } = require('node:path');

const MARK = 'work of the other process\n';

/** Says what was done, or nothing where that was not possible, as in a folder that is gone. */
function act({ kind, root, folder, file, isByRename, lock }, env) {
  if (kind === 'unlock') return unlock(root);
  if (!existsSync(folder)) return undefined;
  const git = (...args) => {
    const ownEnv = { ...env, GIT_CEILING_DIRECTORIES: dirname(folder) };
    return execFileSync('git', args, { cwd: folder, env: ownEnv, encoding: 'utf8', stdio: 'pipe' }).trim();
  };
  if (kind === 'lock') return attempt('locked', () => takeLock(git, folder, lock));
  save(join(folder, file), isByRename && join(root, 'draft'));
  if (kind === 'save') return 'saved';
  const commit = () => {
    git('add', '--', file);
    git('commit', '-m', 'By the other process');
  };
  return attempt('committed', commit) ?? 'saved';
}

function save(path, draft) {
  const content = (existsSync(path) ? readFileSync(path, 'utf8') : '') + MARK;
  writeFileSync(draft || path, content);
  if (draft) renameSync(draft, path);
}

function takeLock(git, folder, lock) {
  const locked = lock === 'branch' ? git('symbolic-ref', 'HEAD') : lock;
  writeFileSync(`${resolve(folder, git('rev-parse', '--git-path', locked))}.lock`, MARK, { flag: 'wx' });
}

/** Searched for, because an index's lock goes along when its worktree's record is moved. */
function unlock(root) {
  for (const name of readdirSync(root, { recursive: true }).filter((each) => each.endsWith('.lock'))) {
    const path = join(root, name);
    attempt('', () => readFileSync(path, 'utf8') === MARK && rmSync(path));
  }
}

function attempt(result, work) {
  try {
    work();
    return result;
  } catch {
    return undefined;
  }
}

module.exports = { act, MARK };
