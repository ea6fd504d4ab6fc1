import { setting } from './setting.ts';
import { flag, listOf, oneOf, text, wholeNumber } from './value-types.ts';

/** The settings for forges and trackers. */
export const SERVICE_SETTINGS = {
  'Pull requests': {
    auto_fetch_prs: setting(flag, false, 'Fetch pull requests at start'),
    disable_pr: setting(flag, false, 'Never call a forge'),
    forge: setting(
      oneOf(['auto', 'github', 'gitlab', 'bitbucket']),
      'auto',
      'For a host that lwt cannot recognise by its name or your logins',
    ),
    ci_remote: setting(
      text,
      '',
      'The remote that has the pull requests; empty or `auto` is `upstream`, else `origin`',
    ),
    ci_auto_refresh: setting(flag, false, "Keep refreshing the selected pull request's running checks"),
    ci_script_pager: setting(text, '', "A shell command that gets a check's log on stdin, and the terminal"),
    issue_branch_name_template: setting(
      text,
      'issue-{number}-{title}',
      'Branch name for an issue; `{generated}` is what `branch_name_script` prints',
    ),
    pr_branch_name_template: setting(
      text,
      'pr-{number}-{title}',
      "Folder name for a pull request, and branch name for a fork's; may also use `{pr_author}`",
    ),
    worktree_note_script: setting(
      text,
      '',
      "Reads an issue or PR on stdin and prints the worktree's note; 30 s at most",
    ),
    pre_ship_commands: setting(listOf(text), [], 'Must all pass before `ship` pushes'),
    protected_branches: setting(
      listOf(text),
      [],
      'Globs of branches that `ship` refuses, besides the default branch',
    ),
    ship_draft: setting(flag, false, 'Open new pull requests as drafts'),
    ship_reviewers: setting(listOf(text), [], 'Asked to review each new pull request'),
    ship_labels: setting(listOf(text), [], 'Added to each new pull request'),
    pr_text_command: setting(
      text,
      '',
      "Reads the commits and their diff on stdin, and prints a new pull request's title, then its body; 30 s at most",
    ),
    pr_targets: setting(
      listOf(text),
      [],
      "Globs of the only branches that lwt ships and merges into, besides a branch's stack parent",
    ),
    required_checks: setting(
      listOf(text),
      [],
      'Globs of checks that must each be there and have passed before lwt merges',
    ),
    checks_grace: setting(wholeNumber, 60, 'Seconds after a push in which checks may still appear'),
    delete_remote_branch: setting(flag, false, 'Delete the branch on the remote after merging it'),
    bitbucket_email: setting(text, '', 'For an API token; leave it empty for an access token'),
    bitbucket_token_command: setting(text, '', 'Prints the token, unless `BITBUCKET_TOKEN` is set'),
    bitbucket_api_url: setting(text, 'https://api.bitbucket.org/2.0', 'Where the token is sent'),
  },
  'Issues and releases': {
    issue_on_create: setting(
      text,
      '',
      "The status to move a worktree's issue to when it is created; on a forge `closed` or a label",
    ),
    issue_on_ship: setting(text, '', 'The same, when its pull request is ready for review'),
    issue_on_merge: setting(text, '', 'The same, when that is merged'),
    jira_url: setting(text, '', "Your Jira's address. With it, issues come from there"),
    jira_email: setting(text, '', 'Your login on Jira Cloud; leave it empty for Data Center'),
    jira_token_command: setting(text, '', 'Prints the token, unless `JIRA_API_TOKEN` or `JIRA_PAT` is set'),
    jira_api_url: setting(text, '', 'For a scoped token: `https://api.atlassian.com/ex/jira/CLOUD_ID`'),
    jira_project: setting(text, '', "The project's key"),
    jira_board: setting(wholeNumber, 0, "The board's number; 0 is the project's first"),
    release_from: setting(text, '', 'The branch that `release` merges; else `develop`, if there is one'),
  },
};
