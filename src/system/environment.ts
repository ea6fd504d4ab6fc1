import { memoizeLast } from '../base/memoize.ts';

/** Set by git for its hooks and aliases; left in, they would aim every command at one repository. */
const PINNING_VARIABLES = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_COMMON_DIR',
  'GIT_INDEX_FILE',
  'GIT_OBJECT_DIRECTORY',
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
  'GIT_IMPLICIT_WORK_TREE',
  'GIT_GRAFT_FILE',
  'GIT_SHALLOW_FILE',
  'GIT_NAMESPACE',
  'GIT_PREFIX',
];

/** These would change how git reads the paths and diff options that lwt passes. */
const MEANING_VARIABLES = [
  'GIT_GLOB_PATHSPECS',
  'GIT_NOGLOB_PATHSPECS',
  'GIT_ICASE_PATHSPECS',
  'GIT_LITERAL_PATHSPECS',
  'GIT_DIFF_OPTS',
];

/** Keeps even a partial clone from fetching what it lacks. Git before 2.39.4 knows only the second. */
const NO_FETCHING = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: '' };

let isOffline = false;

export type Environment = Record<string, string | undefined>;

/** The user's environment for a program that runs in one of the worktrees. */
export function unpinnedEnvironment(): Environment {
  const environment: Environment = { ...process.env };
  for (const name of PINNING_VARIABLES) delete environment[name];
  return environment;
}

export function forbidNetwork(): void {
  isOffline = true;
}

export function isNetworkForbidden(): boolean {
  return isOffline;
}

export function gitEnvironment(): Environment {
  return buildGitEnvironment(process.env.HOME, isOffline);
}

/** Kept between calls, because copying `process.env` is slow enough to show over 50 worktrees. */
const buildGitEnvironment = memoizeLast((_home: string | undefined, offline: boolean): Environment => {
  const environment = unpinnedEnvironment();
  for (const name of MEANING_VARIABLES) delete environment[name];
  // LANGUAGE selects English messages without taking the user's character set away from their hooks.
  return { ...environment, LANGUAGE: 'en', GIT_TERMINAL_PROMPT: '0', ...(offline && NO_FETCHING) };
});
