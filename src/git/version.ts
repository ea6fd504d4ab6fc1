import { gitText } from './run.ts';

export async function gitVersion(): Promise<string> {
  return /\d+(\.\d+)+/.exec(await gitText({ path: '/' }, ['version']))?.[0] ?? '0.0';
}

export function isAtLeast(version: string, major: number, minor: number): boolean {
  const [actualMajor = 0, actualMinor = 0] = version.split('.').map(Number);
  return actualMajor > major || (actualMajor === major && actualMinor >= minor);
}
