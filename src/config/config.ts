import type { Settings } from './schema.ts';

/** A repository's `.wt`. Its commands are untrusted until `approveFromRepository` has passed them. */
export interface RepositoryFile {
  path: string;
  digest: string;
  commands: Pick<Settings, 'init_commands' | 'terminate_commands'> &
    Partial<Pick<Settings, 'custom_commands'>>;
}

export interface Config {
  settings: Settings;
  /** Where each setting that is not at its default was last set. */
  origins: Record<string, string>;
  files: string[];
  warnings: string[];
  repositoryFile: RepositoryFile | undefined;
  isOffline?: boolean;
}
