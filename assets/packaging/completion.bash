# Completion for bobtool, bobsim and conscriptor. It reads their --help, so it is never out of date.

# Usage: _conscriptor_choices HELP OPTION. Prints a, b and c for "OPTION a|b|c", leaving out the
# placeholders, which are in capitals.
_conscriptor_choices() {
    sed -En "s/^  (-., )?$2[ =]([^ ]*\|[^ ]*).*/\2/p" <<<"$1" | tr '|' '\n' | grep -v '[A-Z]'
}

_conscriptor_complete() {
    local program=$1 current=$2 previous=$3 help words=
    if [[ ${program##*/} != bobtool ]]; then
        help=$("$program" --help 2>/dev/null)
    elif ((COMP_CWORD > 1)); then
        help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null)
    else
        words="--help --version $("$program" --help | sed -En 's/^  ([a-z]+)  .*/\1/p')"
    fi
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ -z $words && $current == -* ]]; then
        words=$(sed -En 's/^  (-., )?(--[a-z0-9-]+).*/\2/p' <<<"$help")
    elif [[ -z $words && $previous =~ ^--[a-z0-9-]+$ ]]; then
        words=$(_conscriptor_choices "$help" "$previous")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _conscriptor_complete bobtool bobsim conscriptor
