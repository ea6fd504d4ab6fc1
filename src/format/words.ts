const AGE_UNITS = [
  { suffix: 'y', seconds: 365 * 86_400 },
  { suffix: 'mo', seconds: 30 * 86_400 },
  { suffix: 'w', seconds: 7 * 86_400 },
  { suffix: 'd', seconds: 86_400 },
  { suffix: 'h', seconds: 3600 },
  { suffix: 'm', seconds: 60 },
];

/** Both times are in seconds since 1970. */
export function age(time: number, now: number): string {
  const unit = AGE_UNITS.find(({ seconds }) => now - time >= seconds);
  return unit ? `${Math.floor((now - time) / unit.seconds)}${unit.suffix}` : 'now';
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

export function initials(author: string): string {
  const words = author
    .trim()
    .split(/\s+/)
    .map((word) => [...word]);
  const [first = [], last] = [words[0], words.length > 1 ? words.at(-1) : undefined];
  return last ? `${first[0]}${last[0]}`.toUpperCase() : first.slice(0, 2).join('');
}

export function shortId(commit: string): string {
  return commit.slice(0, 7);
}
