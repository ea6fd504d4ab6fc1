/** Node 20 to 26. A V8 that has dropped one of the flags would print a complaint over the screen. */
const NEWEST_V8_TRIED = 14;

/** Left alone, V8 lets some 40 MB of garbage from drawing pile up before it collects any. */
export function keepHeapSmall(): void {
  if (Number.parseInt(process.versions.v8, 10) > NEWEST_V8_TRIED) return;
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--semi-space-growth-factor=1 --optimize-for-size');
}
