import { render } from 'ink';
import { App } from '../../components/App.tsx';
import { FrameSink, type WidgetInput } from '../terminal/ink/streams.ts';
import type { Terminal } from '../terminal/terminal.ts';

/** Draws the first frame before it returns, and one more after each change to the store. */
export function mount(terminal: Terminal, widgets: WidgetInput, onCrash: (error: unknown) => void): void {
  const sink = new FrameSink(terminal);
  const ink = render(<App />, {
    stdout: sink as unknown as NodeJS.WriteStream,
    stdin: widgets as unknown as NodeJS.ReadStream,
    debug: true,
    interactive: true,
    isScreenReaderEnabled: false,
    exitOnCtrlC: false,
    patchConsole: false,
  });
  ink.waitUntilExit().catch(onCrash);
}
