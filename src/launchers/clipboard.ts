import { findProgram } from '../system/find-program.ts';
import { type Argv, capture } from '../system/process.ts';

/** The sequence with which a terminal, also one at the other end of ssh, is asked to hold `text`. */
export function clipboardSequence(text: string): string {
  return `\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`;
}

/** For terminals that ignore the sequence. A tool that is missing or fails is no error. */
export async function copyWithSystemTool(text: string): Promise<void> {
  const { WAYLAND_DISPLAY, DISPLAY, TMUX } = process.env;
  const tools: [isUsable: unknown, argv: Argv][] = [
    [true, ['pbcopy']],
    [WAYLAND_DISPLAY, ['wl-copy']],
    [DISPLAY, ['xclip', '-selection', 'clipboard']],
    [DISPLAY, ['xsel', '--clipboard', '--input']],
    [TMUX, ['tmux', 'load-buffer', '-w', '-']],
  ];
  const tool = tools.find(([isUsable, [program]]) => isUsable && findProgram(program));
  if (tool) await capture(tool[1], { input: text, timeoutMs: 2000 }).catch(() => undefined);
}
