import { recordFile, userStatePath } from './record-file.ts';
import { readStored, type StoredFile, updateStored } from './stored-file.ts';

/** Stored rather than nothing, so that LazyWorktree's trust does not come back in its place. */
const REVOKED = 'revoked';

/** Trust is for one content in one repository: neither a copy elsewhere nor an edit inherits it. */
export function isTrusted(commonDir: string, digest: string): boolean {
  return readStored(file())[commonDir] === digest;
}

export function isRevoked(commonDir: string): boolean {
  return isTrusted(commonDir, REVOKED);
}

/** Without a digest, takes the repository's trust away. */
export function setTrust(commonDir: string, digest: string | undefined): Promise<void> {
  return updateStored(file(), (trusted) => {
    trusted[commonDir] = digest ?? REVOKED;
  });
}

function file(): StoredFile<Record<string, string>> {
  return recordFile(userStatePath('trust.json'), (digest) => typeof digest === 'string');
}
