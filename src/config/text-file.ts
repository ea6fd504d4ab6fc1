import { readFileSync, statSync } from 'node:fs';
import { explainError, LwtError, systemErrorCode } from '../base/errors.ts';

const LARGEST_FILE = 1_000_000;

/** A config file's text, in whichever Unicode form it was saved. Undefined when there is no such file. */
export function readConfigText(path: string): string | undefined {
  const bytes = readConfigBytes(path);
  return bytes && configText(bytes);
}

export function configText(bytes: Buffer): string {
  return decodeText(bytes).replace(/\r\n?/g, '\n');
}

export function readConfigBytes(path: string): Buffer | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    // A pipe or a device could be read for ever.
    if (!stats.isFile() && path !== '/dev/null') throw new Error('it is not a regular file');
    if (stats.size > LARGEST_FILE) throw new Error('it is larger than the limit of 1 MB');
    return readFileSync(path);
  } catch (error) {
    if (systemErrorCode(error) === 'ENOTDIR') return undefined;
    throw new LwtError('config', `Cannot read ${path}: ${explainError(error).message}`, {
      hint: 'Fix or remove the file.',
    });
  }
}

/** YAML starts with ASCII, so even without a byte-order mark the zero bytes tell the encoding. */
export function encodingOf(bytes: Buffer): 'utf8' | 'utf16le' | 'utf16be' {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return 'utf16le';
  return (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0 ? 'utf16be' : 'utf8';
}

export function decodeText(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const text =
    encoding === 'utf8'
      ? bytes.toString()
      : (encoding === 'utf16be' ? even.swap16() : even).toString('utf16le');
  return text.replace(/^\ufeff+/, '');
}
