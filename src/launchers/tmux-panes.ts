import { captureOrFail } from '../system/process.ts';
import { sanitizeBlock } from '../terminal/sanitize.ts';

export interface Pane {
  /** A pane's id, or any other tmux target. */
  target: string;
  /** Undefined for the server that lwt would use by itself. */
  socket?: string;
}

/** Agents take an Enter that follows a paste at once for a part of it. */
export const PASTE_SETTLES_MS = 200;

/** The socket of the tmux that this process runs in. */
export function ownSocket(): string | undefined {
  return process.env.TMUX?.replace(/,\d+,-?\d+$/, '') || undefined;
}

export async function paneOnTerminal(
  terminal: string,
  socket: string | undefined,
): Promise<Pane | undefined> {
  const panes = await tmuxAt(socket, ['list-panes', '-a', '-F', '#{pane_id} #{pane_tty}']).catch(() => '');
  const target = panes
    .split('\n')
    .find((line) => line.endsWith(` ${terminal}`))
    ?.split(' ')[0];
  return target ? { target, socket } : undefined;
}

/** What it shows, and before that so many lines that have scrolled away. */
export function paneText({ target, socket }: Pane, history = 0): Promise<string> {
  return tmuxAt(socket, ['capture-pane', '-p', '-J', '-S', String(-history), '-t', target]);
}

export async function paneWithCursor({
  target,
  socket,
}: Pane): Promise<{ text: string; beforeCursor: string }> {
  const [place = '', ...lines] = (
    await tmuxAt(socket, [
      'display-message',
      '-p',
      '-t',
      target,
      '#{cursor_x} #{cursor_y}',
      ';',
      'capture-pane',
      '-p',
      '-t',
      target,
    ])
  ).split('\n');
  const [column = 0, row = 0] = place.split(' ').map(Number);
  return { text: lines.join('\n'), beforeCursor: lines[row]?.slice(0, column) ?? '' };
}

/** With one process for each server. Undefined for a pane that has gone. */
export async function paneTexts(panes: readonly Pane[]): Promise<Map<Pane, string | undefined>> {
  const texts = new Map<Pane, string | undefined>();
  const divider = `lwt-${Math.random()}`;
  for (const socket of new Set(panes.map((pane) => pane.socket))) {
    const some = panes.filter((pane) => pane.socket === socket);
    const commands = some.flatMap(({ target }) => [
      'capture-pane',
      '-p',
      '-t',
      target,
      ';',
      'display-message',
      '-p',
      divider,
      ';',
    ]);
    const together = await tmuxAt(socket, commands.slice(0, -1)).catch(() => undefined);
    for (const [at, pane] of some.entries())
      texts.set(pane, together?.split(divider)[at] ?? (await paneText(pane).catch(() => undefined)));
  }
  return texts;
}

/** Control characters are made visible: one could end the paste, and what follows would count as keys. */
export function pasteInto(pane: Pane, text: string): Promise<void> {
  return write(pane, sanitizeBlock(text.replace(/\r\n?/g, '\n')), '-p', '-r');
}

/** Not `send-keys`, which goes to copy mode, and to every pane of a synchronised window. */
export function pressEnter(pane: Pane): Promise<void> {
  return write(pane, '\r');
}

/** Makes it the current pane of its session, and resolves with that session's name. */
export async function selectPane({ target, socket }: Pane): Promise<string> {
  return tmuxAt(socket, [
    'select-window',
    '-t',
    target,
    ';',
    'select-pane',
    '-t',
    target,
    ';',
    'display-message',
    '-p',
    '-t',
    target,
    '#{session_name}',
  ]);
}

async function write({ target, socket }: Pane, text: string, ...flags: string[]): Promise<void> {
  const buffer = ['-b', `lwt-${process.pid}`];
  await tmuxAt(
    socket,
    ['load-buffer', ...buffer, '-', ';', 'paste-buffer', '-d', ...flags, ...buffer, '-t', target],
    text,
  );
}

async function tmuxAt(socket: string | undefined, args: string[], input?: string): Promise<string> {
  const argv = ['tmux', '-u', ...(socket ? ['-S', socket] : []), ...args] as const;
  return (await captureOrFail(argv, { input, timeoutMs: 10_000 })).trimEnd();
}
