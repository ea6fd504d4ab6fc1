import { branchRef } from './branches.ts';
import type { GitUi } from './interactive.ts';
import { runInteractiveGit } from './interactive.ts';
import { withMessageFile } from './messages.ts';
import type { GitPlace } from './run.ts';
import { gitRecords, gitText } from './run.ts';

/** The nearest tag that a commit has in its history. */
export async function lastTag(place: GitPlace, commit: string): Promise<string | undefined> {
  return (await gitText(place, ['describe', '--tags', '--abbrev=0', commit], { accept: [128] })) || undefined;
}

/** Annotated, and signed if the user's config says so. */
export function makeTag(
  place: { path: string; adminDir: string },
  name: string,
  commit: string,
  message: string,
  ui: GitUi,
): Promise<unknown> {
  return withMessageFile(place, message, (file) =>
    runInteractiveGit(
      place.path,
      ['tag', '--annotate', '--cleanup=whitespace', file, '--', name, commit],
      ui,
    ),
  );
}

export function tagMessage(place: GitPlace, name: string): Promise<string> {
  return gitText(place, ['for-each-ref', '--format=%(contents:body)', `refs/tags/${name}`]);
}

/** Both arrive, or neither. */
export async function pushBranchAndTag(
  cwd: string,
  remote: string,
  branch: string,
  commit: string,
  tag: string,
  ui: GitUi,
): Promise<void> {
  await runInteractiveGit(
    cwd,
    ['push', '--progress', '--atomic', '--', remote, `${commit}:${branchRef(branch)}`, `refs/tags/${tag}`],
    ui,
  );
}

/** Newest first, without merges. */
export function subjectsSince(
  place: GitPlace,
  tips: readonly string[],
  since: string | undefined,
  most: number,
): Promise<string[]> {
  return gitRecords(
    place,
    [
      'log',
      '--no-merges',
      '--no-show-signature',
      '--format=%s',
      `--max-count=${most}`,
      ...tips,
      ...(since ? [`^${since}`] : []),
      '--',
    ],
    '\n',
  );
}
