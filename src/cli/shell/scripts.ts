import { NUSHELL_COMPLETER, nushellFunction } from './nushell.ts';

export const SHELLS = ['bash', 'zsh', 'fish', 'nu'] as const;
export type Shell = (typeof SHELLS)[number];

export function isShell(name: string | undefined): name is Shell {
  return SHELLS.some((shell) => shell === name);
}

/**
 * The `lwt` function. The destination travels in a file and is only ever read as data; `builtin` and
 * `command` get past the user's aliases and wrappers.
 */
export function jumpFunction(shell: Shell, setsTabTitle: boolean): string {
  const title = setsTabTitle ? ' LWT_TAB_TITLE=1' : '';
  if (shell === 'nu') return nushellFunction(setsTabTitle);
  if (shell === 'fish') {
    return `function lwt --description 'Git worktrees'
  set -l file (command mktemp); or return
  LWT_CD_FILE=$file${title} command lwt $argv
  set -l code $status
  if test -s $file
    read -lz target <$file
    set -l origin $PWD
    if builtin cd -- $target
      set -g -a dirprev $origin
      set -g __fish_cd_direction prev
    end
  end
  command rm -f -- $file
  return $code
end`;
  }
  return `function lwt {
  local file target code=0
  file="$(command mktemp "\${TMPDIR:-/tmp}/lwt.XXXXXX")" || return
  LWT_CD_FILE="$file"${title} command lwt "$@" || code=$?
  if [ -s "$file" ]; then
    IFS= builtin read -r -d '' target < "$file" || :
    builtin cd -- "$target" || code=$?
  fi
  command rm -f -- "$file"
  return "$code"
}`;
}

/** Each script hands the words so far to `lwt __complete`, which answers `value<TAB>description` lines. */
export const COMPLETION_SCRIPTS: Record<Shell, string> = {
  bash: `function _lwt_complete {
  local line word="\${COMP_WORDS[COMP_CWORD]}"
  COMPREPLY=()
  while IFS= builtin read -r line; do
    case "$line" in
      :file | :folder)
        while IFS= builtin read -r line; do COMPREPLY+=("$line"); done < <(
          if [ "$line" = :file ]; then compgen -f -- "$word"; else compgen -d -- "$word"; fi)
        compopt -o filenames 2>/dev/null ;;
      *) COMPREPLY+=("$(builtin printf '%q' "\${line%%$'\\t'*}")") ;;
    esac
  done < <(command lwt __complete "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -F _lwt_complete lwt`,
  zsh: `function _lwt_complete {
  local line value
  local -a found
  for line in \${(f)"$(command lwt __complete "\${(@Q)words[2,CURRENT]}" 2>/dev/null)"}; do
    case "$line" in
      :file) _files; return ;;
      :folder) _files -/; return ;;
    esac
    value="\${\${line%%$'\\t'*}//\\\\/\\\\\\\\}"
    found+=("\${value//:/\\\\:}:\${line#*$'\\t'}")
  done
  _describe lwt found
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i; }
compdef _lwt_complete lwt`,
  fish: `function __lwt_complete
  set -l words (commandline -opc)
  set -l word (commandline -ct)
  for line in (command lwt __complete $words[2..-1] "$word" 2>/dev/null)
    switch $line
      case :file
        __fish_complete_path "$word"
      case :folder
        __fish_complete_directories "$word"
      case '*'
        printf '%s\\n' $line
    end
  end
end
complete -c lwt -e
complete -c lwt -f -a '(__lwt_complete)'`,
  nu: NUSHELL_COMPLETER,
};
