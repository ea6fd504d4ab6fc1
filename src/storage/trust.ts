import { recordFile, userStatePath } from './record-file.ts';
import { readStored, type StoredFile, updateStored } from './stored-file.ts';

/** Trust is for one content in one repository: neither a copy elsewhere nor an edit inherits it. */
export function isTrusted(commonDir: string, digest: string): boolean {
  return readStored(file())[commonDir] === digest;
}

/** Without a digest, takes the repository's trust away. */
export function setTrust(commonDir: string, digest: string | undefined): Promise<void> {
  return updateStored(file(), (trusted) => {
    if (digest) trusted[commonDir] = digest;
    else delete trusted[commonDir];
  });
}

function file(): StoredFile<Record<string, string>> {
  return recordFile(userStatePath('trust.json'), (digest) => typeof digest === 'string');
}
