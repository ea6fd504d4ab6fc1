/** Six stable characters for telling names apart. FNV-1a, as loading `node:crypto` would slow every start. */
export function shortHash(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return ((hash >>> 0) % 36 ** 6).toString(36).padStart(6, '0');
}
