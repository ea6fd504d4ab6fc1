import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { nearestExistingFolder } from '../base/paths.ts';
import { fromUser } from '../config/approved.ts';
import { findProgram } from '../system/find-program.ts';
import { runAttached } from '../system/process.ts';
import { commandFailure, shellArgv } from './shell.ts';

function editorCommand(configured: string): string {
  return configured || process.env.EDITOR || process.env.VISUAL || (findProgram('nvim') ? 'nvim' : 'vi');
}

/** `path` is absolute, so no editor can take it for an option. */
export async function editFile(
  configured: string,
  path: string,
  options: { cwd?: string; output?: number } = {},
): Promise<void> {
  const command = editorCommand(configured);
  const cwd = options.cwd ?? nearestExistingFolder(dirname(path));
  const { exitCode } = await runAttached(shellArgv(fromUser(`${command.trim()} "$1"`), path), {
    ...options,
    cwd,
  });
  if (exitCode !== 0) throw commandFailure(command, exitCode);
}

/** Lets the user edit some text. The file's name tells their editor what kind it is. */
export async function editText(
  configured: string,
  fileName: string,
  text: string,
  output?: number,
): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'lwt-edit-'));
  const path = join(folder, fileName);
  writeFileSync(path, text && `${text}\n`);
  // If the editor fails, the file stays: it may hold what the user wrote.
  await editFile(configured, path, { output });
  const edited = readFileSync(path, 'utf8').trimEnd();
  rmSync(folder, { recursive: true });
  return edited;
}
