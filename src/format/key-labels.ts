const LABELS: Record<string, string> = { up: '↑', down: '↓', left: '←', right: '→' };

export function keyLabel(key: string): string {
  return key.replace(/(?<=^|\+)[a-z]+$/, (name) => LABELS[name] ?? name);
}
