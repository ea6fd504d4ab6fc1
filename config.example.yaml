## lwt reads this from ~/.config/lwt/config.yaml, and again whenever you save it.
## Remove the "# " before a setting to change it. Single values are the defaults; lists and blocks are samples.

## ---- Screen ----

## Order by path, last commit or last switch
# sort_mode: switched

## Worktrees on the left, or on top
# layout: default

## How the panes share the screen at the start
# layout_sizes: {}

## A theme's name; empty picks dracula or dracula-light to suit the terminal
# theme: ""

## Your own themes, by name
# custom_themes:
#   midnight:
#     base: nord
#     accent: "#ff79c6"

## nerd-font-v3 adds icons, and needs a Nerd Font
# icon_set: text

## False hides all icons
# show_icons: true

## Give each worktree a colour of its own, unless you have chosen one
# worktree_colors: false

## Accepted; lwt draws no pictures
# avatar_badges: auto

## Longer worktree names are cut short; 0 for no limit
# max_name_length: 95

## Follow changes without being asked
# auto_refresh: true

## Seconds between looks for edited files where lwt cannot watch them; 0 neither watches nor looks
# refresh_interval: 2

## Start with the filter open
# search_auto_select: false

## List fuzzy suggestions below text fields
# fuzzy_finder_input: false

## Put recently used entries first in the palette
# palette_mru: true

## How many of them
# palette_mru_limit: 5

## Append every git command and error to this file
# debug_log: ""

## ---- Commands and keys ----

## Key → command, or pane → key → command
# custom_commands:
#   e:
#     command: $EDITOR .
#     description: Editor
#     show_help: true
#   alt+t:
#     command: make test
#     wait: true
#   t:
#     tmux:
#       windows:
#         - name: agent
#           command: claude
#         - name: dev
#           command: npm run dev
#           panes:
#             - split: below
#               size: 30%
#   status:
#     b:
#       command: git blame -- "$FILE_PATH"
#       show_output: true

## Pane → key → action id, or none
# keybindings:
#   universal:
#     f5: git-refresh
#   log:
#     q: nav-focus-worktrees

## Starts default session names; the palette lists sessions that have it
# session_prefix: wt-

## A jump goes to the subfolder that you are in, where the other worktree has it
# keep_subfolder: false

## Else $EDITOR, $VISUAL, nvim or vi
# editor: ""

## Else $PAGER, less, more or cat
# pager: ""

## ---- Creating and removing ----

## Where worktrees go; may use ~, $VAR and $LWT_REPO_PATH
# worktree_dir: ~/.local/share/worktrees

## Instead: the whole path, from the main worktree, with {repo}, {owner}, {branch} and {name}
# worktree_path_template: ""

## First ask the remotes for a branch of that name; 5 s at most
# fetch_before_create: true

## What new branches start from; else the current branch
# base_branch: ""

## Put before the name of every new branch
# branch_prefix: ""

## Keep a typed name that git accepts, or slug every name
# branch_name_style: keep

## Reads a diff, issue or PR on stdin and prints a branch name; 30 s at most
# branch_name_script: ""

## More entries for the create menu
# custom_create_menus:
#   - label: From the clipboard
#     command: pbpaste

## Globs of untracked files to copy from the main worktree into a new one
# copy:
#   - .env*

## Globs that copy and .worktreeinclude leave out
# copy_exclude:
#   - .env.production

## Globs of untracked files to link instead
# symlink:
#   - data/fixtures

## Run the install that a new worktree's lockfile calls for. It runs the project's own scripts, so trust_mode: never stops it
# auto_install: false

## Run in the main worktree before one is created; a failure refuses it
# pre_create_commands:
#   - ./scripts/check-name "$WORKTREE_BRANCH"

## Run in a new worktree, before those of .wt
# init_commands:
#   - npm ci

## Tests to run after those; the result shows on the worktree's row
# baseline_commands:
#   - command: npm test
#     background: true

## Run in a worktree when you jump to it
# post_switch_commands:
#   - command: make tags
#     allow_failure: true

## Run in a worktree before it is removed, before those of .wt
# terminate_commands:
#   - docker compose down

## Run in the main worktree after one was removed
# post_remove_commands:
#   - dropdb --if-exists "app_$WORKTREE_INDEX"

## Prune also takes merged branches that have no worktree
# prune_stale_branches: false

## Commands in .wt: ask when new or changed, never run, or always run
# trust_mode: tofu

## Tests to run on the combined result, in a temporary worktree; a failure refuses the absorb
# pre_absorb_commands: []

## How absorb brings a branch in
# merge_method: rebase

## Days until the trash and the undo journal let go of an entry
# trash_days: 7

## ---- Notes ----

## Also keep notes, descriptions, tags, icons and colours in this file
# worktree_notes_path: ""

## One JSON file, or a Markdown file each, whose path has $WORKTREE_NAME
# worktree_note_type: onejson

## ---- Diffs and commits ----

## Formats diffs for the pager, where installed; empty for none
# git_pager: delta

## Its arguments; else, for delta, the theme's --syntax-theme
# git_pager_args: []

## It gets the terminal, as tig and diffnav need
# git_pager_interactive: false

## It reads the diff by itself, as PAGER diff ARGS [RANGE]
# git_pager_command_mode: false

## Longer diffs are cut short in the pager; 0 for no limit
# max_diff_chars: 200000

## How many untracked files a full diff includes
# max_untracked_diffs: 10

## Settings for committing
# commit:
#   auto_generate_command: ""

## ---- Parallel work ----

## After a commit or amend, put the branches that are stacked on it back on top
# auto_sync_children: false

## Look for conflicts between worktrees in the background
# conflict_radar: true

## Globs of paths that the radar passes over, such as package-lock.json
# conflict_radar_ignore: []

## ---- Agents ----

## Started by agent run, with the prompt as its last argument, or wherever it says "$LWT_PROMPT"
# agent_command: claude

## Your own agents, by name
# agent_presets: {}

## Prompt templates by name; the prompt stands at {prompt}
# agent_prompts: {}

## By name, the agents that all get one prompt
# agent_teams: {}

## Keep a snapshot of the worktree at the end of each turn
# agent_checkpoints: false

## Prices, by the start of a model's name
# agent_rates: {}

## How agents are found and shown
# agent_sessions: {}

## How lwt tells you that an agent is waiting or done
# agent_notify: none

## ---- Pull requests ----

## Fetch pull requests at start
# auto_fetch_prs: false

## Never call a forge
# disable_pr: false

## For a host that lwt cannot recognise by its name or your logins
# forge: auto

## The remote that has the pull requests; empty or auto is upstream, else origin
# ci_remote: ""

## Keep refreshing the selected pull request's running checks
# ci_auto_refresh: false

## A shell command that gets a check's log on stdin, and the terminal
# ci_script_pager: ""

## Branch name for an issue; {generated} is what branch_name_script prints
# issue_branch_name_template: issue-{number}-{title}

## Folder name for a pull request, and branch name for a fork's; may also use {pr_author}
# pr_branch_name_template: pr-{number}-{title}

## Reads an issue or PR on stdin and prints the worktree's note; 30 s at most
# worktree_note_script: ""

## Must all pass before ship pushes
# pre_ship_commands:
#   - npm test

## Globs of branches that ship refuses, besides the default branch
# protected_branches:
#   - release/*

## Open new pull requests as drafts
# ship_draft: false

## Asked to review each new pull request
# ship_reviewers:
#   - acme/core

## Added to each new pull request
# ship_labels:
#   - needs-review

## Reads the commits and their diff on stdin, and prints a new pull request's title, then its body; 30 s at most
# pr_text_command: ""

## Globs of the only branches that lwt ships and merges into, besides a branch's stack parent
# pr_targets:
#   - main
#   - release/*

## Globs of checks that must each be there and have passed before lwt merges
# required_checks:
#   - CI / test*

## Seconds after a push in which checks may still appear
# checks_grace: 60

## Delete the branch on the remote after merging it
# delete_remote_branch: false

## For an API token; leave it empty for an access token
# bitbucket_email: ""

## Prints the token, unless BITBUCKET_TOKEN is set
# bitbucket_token_command: ""

## Where the token is sent
# bitbucket_api_url: https://api.bitbucket.org/2.0

## ---- Issues and releases ----

## The status to move a worktree's issue to when it is created; on a forge closed or a label
# issue_on_create: ""

## The same, when its pull request is ready for review
# issue_on_ship: ""

## The same, when that is merged
# issue_on_merge: ""

## Your Jira's address. With it, issues come from there
# jira_url: ""

## Your login on Jira Cloud; leave it empty for Data Center
# jira_email: ""

## Prints the token, unless JIRA_API_TOKEN or JIRA_PAT is set
# jira_token_command: ""

## For a scoped token: https://api.atlassian.com/ex/jira/CLOUD_ID
# jira_api_url: ""

## The project's key
# jira_project: ""

## The board's number; 0 is the project's first
# jira_board: 0

## The branch that release merges; else develop, if there is one
# release_from: ""
