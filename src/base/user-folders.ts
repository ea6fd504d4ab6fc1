import { isAbsolute, join } from 'node:path';

export function stateFolder(): string {
  return join(xdgFolder('XDG_STATE_HOME', '.local/state'), 'lwt');
}

export function configHome(): string {
  return xdgFolder('XDG_CONFIG_HOME', '.config');
}

export function dataHome(): string {
  return xdgFolder('XDG_DATA_HOME', '.local/share');
}

export function cacheFolder(): string {
  return join(xdgFolder('XDG_CACHE_HOME', '.cache'), 'lwt');
}

// The XDG specification says to ignore relative values.
function xdgFolder(variable: string, underHome: string): string {
  const configured = process.env[variable];
  if (configured && isAbsolute(configured)) return configured;
  return join(process.env.HOME || process.getBuiltinModule('node:os').homedir(), underHome);
}
