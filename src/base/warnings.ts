type WarningListener = (message: string) => void;

const undelivered: string[] = [];
const alreadySaid = new Set<string>();
let listener: WarningListener | undefined;

/** Reports, once, a problem that does not stop the work. The command line or the interface decides where it shows. */
export function warn(message: string): void {
  if (alreadySaid.has(message)) return;
  alreadySaid.add(message);
  if (listener) listener(message);
  else undelivered.push(message);
}

export function showWarningsWith(next: WarningListener | undefined): void {
  listener = next;
  if (next) for (const message of undelivered.splice(0)) next(message);
}
