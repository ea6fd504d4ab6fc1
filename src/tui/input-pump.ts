import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Action, Tui } from '../actions/machinery/action.ts';
import { runAction } from '../actions/machinery/run-action.ts';
import { activeScopes, bindingForKey } from '../store/bindings.ts';
import { closeDialog, topDialog, updateDialog } from '../store/dialogs.ts';
import { noteInput } from '../store/live/attention.ts';
import { getState, setState } from '../store/store.ts';
import type { WidgetInput } from '../terminal/ink/streams.ts';
import type { InputEvent, KeyEvent, MouseEvent, PasteEvent } from '../terminal/input-events.ts';
import { editText } from '../terminal/text-editing.ts';
import { Foreground } from './foreground.ts';
import { UnseenDialogs } from './unseen-dialogs.ts';
import { widgetSequences } from './widget-keys.ts';

type UserEvent = KeyEvent | MouseEvent | PasteEvent;

const MOUSE_NAMES = { left: 'click', drag: 'drag', 'wheel-up': 'wheel', 'wheel-down': 'wheel' };

/** Handles input strictly in order, so that keys which arrive together act as if typed slowly. */
export class InputPump {
  private readonly queue: UserEvent[] = [];
  private readonly tui: Tui;
  private readonly widgets: WidgetInput;
  readonly foreground = new Foreground();
  private readonly unseen = new UnseenDialogs(
    (before) => this.isHandling || !before.repository || this.foreground.isAboutToAsk(before),
  );
  eventsRead = 0;
  private isHandling = false;
  private isPumping = false;
  private isStopped = false;

  constructor(tui: Tui, widgets: WidgetInput) {
    this.tui = tui;
    this.widgets = widgets;
  }

  push(event: InputEvent): void {
    if (event.type === 'background') setState({ hasLightBackground: event.isLight });
    else if (event.type !== 'attributes') {
      noteInput();
      this.eventsRead++;
      this.queue.push(event);
    }
    if (!this.isPumping) void this.pump();
  }

  pressNext(name: string): void {
    this.queue.unshift({ type: 'key', name });
    if (!this.isPumping) void this.pump();
  }

  get isBusy(): boolean {
    return (
      this.isPumping || this.isStopped || this.foreground.isBusy || getState().unseenDialogId !== undefined
    );
  }

  stop(): void {
    this.isStopped = true;
  }

  private async pump(): Promise<void> {
    this.isPumping = true;
    // Lets the rest of this read join the queue, so that a burst of keys costs one frame.
    await Promise.resolve();
    for (let event = this.queue.shift(); event && !this.isStopped; event = this.queue.shift()) {
      const busy = this.foreground.whenReadyForKeys();
      if (busy) await busy;
      while (this.tui.terminal.loan) await this.tui.terminal.loan;
      if (this.isStopped || this.unseen.swallows(event)) continue;
      this.foreground.noteKey();
      this.isHandling = true;
      const waiting = this.handle(event);
      this.isHandling = false;
      if (waiting) await waiting;
    }
    this.isPumping = false;
  }

  private handle(event: UserEvent): Promise<unknown> | undefined {
    const state = getState();
    noteActivity();
    const scopes = activeScopes(state);
    const dialog = topDialog(state);
    const name = event.type === 'key' ? event.name : event.type === 'mouse' ? MOUSE_NAMES[event.button] : '';
    const shortcut = dialog?.kind === 'menu' ? dialog.items.find(({ key }) => key === name) : undefined;
    if (shortcut) {
      closeDialog(dialog, shortcut.value);
      return nextTurn();
    }
    const action = bindingForKey(state.bindings as readonly Action[], scopes, name);
    if (!action && dialog?.kind === 'composer' && !scopes.includes('subject'))
      return void updateDialog(dialog, { body: editText(dialog.body, event) });
    if (!action) return this.sendToWidget(widgetSequences(event, state));
    const running = runAction(action, this.tui, event);
    if (running) this.foreground.track(running, state.dialogs);
    // A field or menu that has just appeared must be drawn before it can take a key.
    const after = getState();
    const hasNewWidget = activeScopes(after)[0] !== scopes[0] || after.dialogs !== state.dialogs;
    return hasNewWidget || scopes.includes('field') ? nextTurn() : undefined;
  }

  private sendToWidget(sequences: string[]): Promise<void> | undefined {
    if (sequences.length === 0) return undefined;
    return (async (): Promise<void> => {
      for (const sequence of sequences) {
        this.widgets.send(sequence);
        await nextTurn();
      }
    })();
  }
}

function noteActivity(): void {
  const { shownMessage, now } = getState();
  const time = Date.now() / 1000;
  if (time - now > 30) setState({ now: time });
  // A message gets a moment to be seen before a key takes it away.
  if (shownMessage && time * 1000 - shownMessage.time.getTime() > 600) setState({ shownMessage: undefined });
}
