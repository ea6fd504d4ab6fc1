import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { displacedTo } from '../../base/shell-folder.ts';
import { findTerminalOutput } from '../../terminal/device.ts';
import { sanitize } from '../../terminal/sanitize.ts';

// Taken out of the environment at once: a shell or editor that lwt starts must not inherit them.
const { LWT_CD_FILE: destinationFile, LWT_TAB_TITLE: wantsTabTitle } = process.env;
delete process.env.LWT_CD_FILE;
delete process.env.LWT_TAB_TITLE;

let hasSent = false;

export const hasShellIntegration: boolean = Boolean(destinationFile);

/** Has the `lwt` shell function change directory once this process ends. Without it, does nothing. */
export function sendShellTo({ path, name }: { path: string; name: string }): void {
  hasSent = true;
  if (!destinationFile) return;
  writeFileSync(destinationFile, path);
  if (wantsTabTitle) findTerminalOutput()?.write(`\x1b]0;${sanitize(name)}\x07`);
}

/** When the folder that the shell stands in has moved or gone, and no other destination was chosen. */
export function rescueShell(): string | undefined {
  const path = hasSent ? undefined : displacedTo();
  if (path) sendShellTo({ path, name: basename(path) });
  return path && !hasShellIntegration
    ? `The folder that you are in has moved or gone. Go on in ${path}`
    : undefined;
}

export function integrationHint(): string {
  if (/\/nu$/.test(process.env.SHELL ?? ''))
    return 'To have lwt change directory, run once: mkdir $nu.user-autoload-dirs.0; lwt shell-init nu | save -f ($nu.user-autoload-dirs.0 | path join lwt.nu)';
  const shell = /(zsh|fish)$/.exec(process.env.SHELL ?? '')?.[1] ?? 'bash';
  const line = shell === 'fish' ? 'lwt shell-init fish | source' : `eval "$(lwt shell-init ${shell})"`;
  const file = shell === 'fish' ? 'config.fish' : `~/.${shell}rc`;
  return `To have lwt change directory, add this to ${file}: ${line}`;
}
