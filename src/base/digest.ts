/** `node:crypto` is loaded on first use, as most starts have no need of it. */
export function digest(
  algorithm: 'sha1' | 'sha256',
  content: string | Uint8Array,
  encoding: 'hex' | 'base64' = 'hex',
): string {
  return process.getBuiltinModule('node:crypto').createHash(algorithm).update(content).digest(encoding);
}
