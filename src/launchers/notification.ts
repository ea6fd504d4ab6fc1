import { debug } from '../base/debug-log.ts';
import { findProgram } from '../system/find-program.ts';
import { type Argv, capture } from '../system/process.ts';

const ON_MACOS = 'on run argv\ndisplay notification (item 1 of argv) with title "lwt"\nend run';

/** False where the system has no tool for it. */
export function notifyDesktop(text: string): boolean {
  const tools: Argv[] = [
    ['notify-send', '--', 'lwt', text],
    ['osascript', '-e', ON_MACOS, '--', text],
  ];
  const tool = tools.find(([program]) => findProgram(program));
  if (tool) capture(tool, { timeoutMs: 5000 }).catch(debug);
  return tool !== undefined;
}
