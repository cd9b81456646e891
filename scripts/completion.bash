# Bash completion for loosen. Options and methods come from --help, so the two cannot drift apart.
_loosen() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]} words=
  if ((COMP_CWORD == 1)); then
    words="$("$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p') --help --version"
  else
    case $previous in
      --method) words=$("$1" deorder --help | sed -n 's/^  --method \([a-z]*\) .*/\1/p') ;;
      --methods) words=$("$1" "$command" --help | sed -n '/^Methods:/,/^$/s/^  \([a-z-]*\) .*/\1/p') ;;
      --minimize) words=$("$1" "$command" --help | sed -n '/^Methods:/,/^$/s/^  --minimize \([a-z]*\) .*/\1/p') ;;
      --reading) words='first last all' ;;
      --change) words='steps arguments' ;;
      --durations) words='unit cost written' ;;
      --format)
        case $command in
          compare) words='table json html csv' ;;
          validate) words='text json' ;;
          states) words='text csv json pddl' ;;
          simulate) words='text json svg' ;;
          *) words='plan json sequence dot svg html bt popf csv' ;;
        esac ;;
      *) [[ $current != -* ]] ||
        words=$("$1" "$command" --help 2>/dev/null | sed '1,/^Options:/d' | grep -o -- '--[a-z-]*') ;;
    esac
  fi
  local listed=
  [[ $previous == --methods && $current == *,* ]] && listed=${current%,*},
  mapfile -t COMPREPLY < <(compgen -P "$listed" -W "$words" -- "${current#"$listed"}")
}
complete -o default -F _loosen loosen
