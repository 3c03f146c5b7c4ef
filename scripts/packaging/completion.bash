# Completes pisa's commands and options, which it reads from --help.
_pisa() {
    local word=${COMP_WORDS[COMP_CWORD]} choices=
    if ((COMP_CWORD == 1)); then
        choices="$("$1" --help | sed -n 's/^  \([a-z]*\)  .*/\1/p') --help --version"
    elif [[ $3 == --format ]]; then
        choices="text csv markdown html"
    elif [[ $3 == --values ]]; then
        choices="auto garbage replayed"
    elif [[ $3 == --preset ]]; then
        choices="xeon-6980p epyc-9965"
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]*')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _pisa pisa
