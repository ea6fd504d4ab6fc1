import { debug } from '../base/debug-log.ts';
import { findProgram } from '../system/find-program.ts';
import { type Argv, capture } from '../system/process.ts';

const ON_MACOS = 'on run argv\ndisplay notification (item 1 of argv) with title "lwt"\nend run';

/** False where the system has no tool for it, or the tool fails. */
export async function notifyDesktop(text: string): Promise<boolean> {
  const tools: Argv[] = [
    ['notify-send', '--', 'lwt', text],
    ['osascript', '-e', ON_MACOS, '--', text],
  ];
  const tool = tools.find(([program]) => findProgram(program));
  return tool !== undefined && (await capture(tool, { timeoutMs: 5000 }).catch(debug))?.exitCode === 0;
}

export function canNotifyDesktop(): boolean {
  return ['notify-send', 'osascript'].some(findProgram);
}
