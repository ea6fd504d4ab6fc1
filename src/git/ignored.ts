import { nulSeparated } from './index-entries.ts';
import { gitRecords } from './run.ts';

/** The ignored files that the gitignore-style patterns in `patternFile` select. */
export async function ignoredFilesMatching(path: string, patternFile: string): Promise<string[]> {
  const matching = await gitRecords(
    { path },
    ['ls-files', '--others', '--ignored', '-z', `--exclude-from=${patternFile}`],
    '\0',
  );
  if (matching.length === 0) return [];
  return gitRecords({ path }, ['check-ignore', '-z', '--stdin'], '\0', {
    input: nulSeparated(matching),
    accept: [1],
  });
}
