import { statSync } from 'node:fs';
import { isMap, isNode, isScalar, stringify } from 'yaml';
import { LwtError } from '../base/errors.ts';
import { realPath } from '../base/paths.ts';
import { writeAtomically } from '../storage/atomic-write.ts';
import { type ConfigRequest, editableFile } from './sources.ts';
import { decodeText, encodingOf, readConfigBytes } from './text-file.ts';
import { parseYamlDocument } from './yaml-file.ts';

/** Sets one top-level value in the user's file, and leaves every other byte as it is. Returns the file. */
export function saveSetting(request: ConfigRequest, key: string, value: string): string {
  const { path, startsFrom } = editableFile(request);
  const bytes = (startsFrom && readConfigBytes(startsFrom)) || Buffer.alloc(0);
  const written = stringify(value, { lineWidth: 0 }).trimEnd();
  let edited: Buffer;
  if (encodingOf(bytes) === 'utf8') {
    // Read byte for byte, so that comments in another code page survive.
    const [, mark = '', text = ''] = /^(\xef\xbb\xbf)?(.*)$/s.exec(bytes.toString('latin1')) ?? [];
    edited = Buffer.from(mark + withValue(text, key, Buffer.from(written).toString('latin1')), 'latin1');
  } else {
    edited = Buffer.from(`\ufeff${withValue(decodeText(bytes), key, written)}`, 'utf16le');
  }
  const check = parseYamlDocument(decodeText(edited));
  if (check.errors.length > 0 || check.get(key) !== value) {
    throw new LwtError('config', `lwt cannot safely change ${path}`, {
      hint: `Set ${key}: ${written} there yourself.`,
    });
  }
  // Through a link, as dotfile managers make them.
  writeAtomically(realPath(path), edited, statSync(path, { throwIfNoEntry: false })?.mode ?? 0o644);
  return path;
}

function withValue(text: string, key: string, value: string): string {
  const { contents } = parseYamlDocument(text);
  const pair = isMap(contents)
    ? contents.items.find((item) => isScalar(item.key) && item.key.value === key)
    : undefined;
  if (isNode(pair?.value) && pair.value.range) {
    const [start, end] = pair.value.range;
    const before = text.slice(0, start).replace(/:$/, ': ');
    return `${before}${value}${text.slice(end).replace(/^#/, ' #')}`;
  }
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  return `${text}${/(^|\n)$/.test(text) ? '' : newline}${key}: ${value}${newline}`;
}
