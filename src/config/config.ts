import type { TRUSTED_SETTINGS } from './hook-kinds.ts';
import type { Settings } from './schema.ts';

/** A repository's `.wt`. Its commands are untrusted until `approveFromRepository` has passed them. */
export interface RepositoryFile {
  path: string;
  digest: string;
  commands: Partial<Pick<Settings, (typeof TRUSTED_SETTINGS)[number]>>;
}

export interface Config {
  settings: Settings;
  /** Where each setting that is not at its default was last set. */
  origins: Record<string, string>;
  files: string[];
  warnings: string[];
  /** The wrong values that were passed over. Each is among the warnings too. */
  mistakes: { message: string; hint?: string }[];
  repositoryFile: RepositoryFile | undefined;
  isOffline?: boolean;
}
