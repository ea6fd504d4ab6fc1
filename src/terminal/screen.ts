/** SGR parameters that stand in for the terminal's default text and background colours. */
export interface BaseColors {
  text?: string;
  background?: string;
}

const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/**
 * Turns whole frames into the writes that update the terminal. Only changed rows are written, each
 * at an absolute position and over the old text, so nothing flickers, scrolls or is left behind.
 */
export class Screen {
  private shown: string[] = [];
  private base: BaseColors = {};

  /** Call when the terminal's content can no longer be trusted, as after a resize. */
  forget(): void {
    this.shown = [];
  }

  setBaseColors(base: BaseColors): void {
    this.base = base;
    this.forget();
  }

  update(frame: string, rowCount: number, isFullWidth: (row: string) => boolean): string {
    const rows = frame.split('\n');
    let writes = '';
    for (let index = 0; index < rowCount; index++) {
      const row = rows[index] ?? '';
      if (row === this.shown[index]) continue;
      this.shown[index] = row;
      // On a full row the cursor rests on the last cell, which erasing would take away.
      writes += `\x1b[${index + 1};1H${this.withBaseColors(row)}${isFullWidth(row) ? '' : '\x1b[K'}`;
    }
    return writes && `${BEGIN_UPDATE}${this.withBaseColors('\x1b[39m\x1b[49m')}${writes}\x1b[0m${END_UPDATE}`;
  }

  private withBaseColors(row: string): string {
    const { text, background } = this.base;
    const withText = text ? row.replaceAll('\x1b[39m', `\x1b[${text}m`) : row;
    return background ? withText.replaceAll('\x1b[49m', `\x1b[${background}m`) : withText;
  }
}
