import { homedir } from 'node:os';

/** Fills in `$NAME` and `${NAME}`. Values are not read again, so nothing in them is expanded. */
export function expandVariables(template: string, variables: Record<string, string | undefined>): string {
  return template.replace(/\$(?:\{(\w+)\}|([A-Za-z_]\w*))/g, (_match, braced?: string, bare?: string) => {
    const name = braced ?? bare ?? '';
    return [variables[name], process.env[name]].find((value) => typeof value === 'string') ?? '';
  });
}

export function expandPath(template: string, variables: Record<string, string | undefined> = {}): string {
  return expandVariables(template.replace(/^~(?=\/|$)/, '${HOME}'), { HOME: homedir(), ...variables });
}
