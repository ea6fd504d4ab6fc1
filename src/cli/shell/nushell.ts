/** After these the shell may have to move. */
const MOVING_COMMANDS = 'switch go stack delete rm prune cleanup absorb rename move promote undo redo pr';

export const NUSHELL_COMPLETER = `def "nu-complete lwt" [spans: list<string>] {
  let found = (^lwt __complete ...($spans | skip 1) | complete | get stdout | lines)
  if $found in [[':file'] [':folder']] { return null }
  $found | each {|line|
    let parts = ($line | split row "\\t")
    {value: (if $parts.0 =~ '^[\\w./^@+-]+$' { $parts.0 } else { $parts.0 | to nuon }), description: $parts.1?}
  }
}`;

/** Only the last command of a definition can write to the terminal or a pipe, so one that may move is read first. */
export function nushellFunction(setsTabTitle: boolean): string {
  return `@complete "nu-complete lwt"
def --env --wrapped lwt [...args] {
  let input = $in
  let isPlain = ($args | where {|word| $"($word)" in [${MOVING_COMMANDS}] } | is-empty)
  if $isPlain and ($args | is-not-empty) and not ($"($args.0)" | str starts-with '-') {
    if $input == null { ^lwt ...$args } else { $input | ^lwt ...$args }
  } else {
    let file = (mktemp --tmpdir lwt.XXXXXX)
    let variables = {LWT_CD_FILE: $file${setsTabTitle ? ", LWT_TAB_TITLE: '1'" : ''}}
    let code = (try { with-env $variables {
      if $input == null { ^lwt ...$args o> $"($file).out" } else { $input | ^lwt ...$args o> $"($file).out" }
    }; 0 } catch {|error| $error.exit_code? | default 1 })
    let target = (open --raw $file | decode)
    let output = (open --raw $"($file).out" | decode | str trim --right --char "\\n")
    rm --permanent --force $file $"($file).out"
    if $target != '' { cd $target }
    if $code != 0 { print --no-newline $output; ^sh -c $"exit ($code)" }
    if $output != '' { $output }
  }
}`;
}
