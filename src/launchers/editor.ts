import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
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
  { line, ...options }: { cwd?: string; output?: number; line?: number } = {},
): Promise<void> {
  const command = editorCommand(configured);
  const cwd = options.cwd ?? nearestExistingFolder(dirname(path));
  const { exitCode } = await runAttached(
    shellArgv(fromUser(`${command.trim()} "$@"`), ...fileArguments(command, path, line)),
    {
      ...options,
      cwd,
    },
  );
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

/** Editors differ in how they take a line. One that lwt does not know gets only the file. */
function fileArguments(command: string, path: string, line: number | undefined): string[] {
  const names = command.split(/\s+/).map((word) => basename(word.replace(/['"]/g, '')));
  const isOneOf = (pattern: RegExp): boolean =>
    line !== undefined && names.some((name) => pattern.test(name));
  if (isOneOf(/^(vi|[ngml]?vim|nano|pico|emacs(client)?|kak|micro|mg|joe|ne)$/)) return [`+${line}`, path];
  if (isOneOf(/^(code(-insiders)?|codium|cursor|windsurf)$/)) return ['--goto', `${path}:${line}`];
  return [isOneOf(/^(hx|helix|subl|zed)$/) ? `${path}:${line}` : path];
}
