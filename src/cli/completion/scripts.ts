// The scripts that register the program with a shell. Each hands the line to `csvu`, and never evaluates what it prints.

const bash = (names: string): string => `# Tab completion for csvu in bash. Made by: csvu completion bash
_csvu() {
  local before=\${COMP_LINE:0:COMP_POINT} line=$COMP_LINE candidate
  COMPREPLY=()
  while IFS= read -r candidate; do COMPREPLY+=("$candidate"); done < <(
    LC_ALL=C # Counts the point in bytes.
    env CSVU_COMPLETE_SHELL=bash CSVU_COMPLETE_PART="$2" COMP_LINE="$line" COMP_POINT=\${#before} csvu </dev/null 2>/dev/null
  )
  if [[ \${COMPREPLY[0]-} == */ ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}
complete -F _csvu ${names}
`;

const zsh = (names: string): string => `#compdef ${names}
# Tab completion for csvu in zsh. Made by: csvu completion zsh
_csvu() {
  local before="\${(j: :)words[1,CURRENT]}" after="\${(j: :)words[CURRENT+1,-1]}" result=1
  local -a candidates
  candidates=(\${(f)"$(CSVU_COMPLETE_SHELL=zsh CSVU_COMPLETE_LEFT="$PREBUFFER$LBUFFER" CSVU_COMPLETE_RIGHT="$RBUFFER" \\
    COMP_LINE="$before $after" COMP_POINT=\${#before} command csvu </dev/null 2>/dev/null)"})
  compset -P '*/'
  compadd -S '' -- \${(M)candidates:#*/} && result=0
  compadd -- \${candidates:#*/} && result=0
  # A name or value that needs quotes of its own does not start with what is typed.
  (( result && $#candidates )) && compadd -U -i "$IPREFIX" -- $candidates && result=0
  return result
}
if [[ \${zsh_eval_context[-1]} == loadautofunc ]]; then
  _csvu "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
  compdef _csvu ${names}
fi
`;

const fish = (names: string): string => `# Tab completion for csvu in fish. Made by: csvu completion fish
function __csvu_complete
    set -l before (commandline --current-process --cut-at-cursor | string collect)
    set -l line (commandline --current-process | string collect)
    set -l job (commandline --current-job --cut-at-cursor | string collect)
    env CSVU_COMPLETE_SHELL=fish CSVU_COMPLETE_LEFT="$job" COMP_LINE="$line" COMP_POINT=(string length -- "$before") csvu </dev/null 2>/dev/null
end
complete --command={${names.replaceAll(" ", ",")}} --no-files --arguments '(__csvu_complete)'
`;

/** tcsh passes the line itself, as COMMAND_LINE. */
const TCSH_CALL = "`env CSVU_COMPLETE_SHELL=tcsh COMP_LINE=csvu COMP_POINT=0 csvu`";
const tcsh = (names: string): string => `# Tab completion for csvu in tcsh. Made by: csvu completion tcsh
complete {${names.replaceAll(" ", ",")}} 'c@*/@${TCSH_CALL}@' 'p@*@${TCSH_CALL}@'
`;

/** Each takes the program's names, with spaces between them. */
export const SCRIPTS = { bash, zsh, fish, tcsh };
