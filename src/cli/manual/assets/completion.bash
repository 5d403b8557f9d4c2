# Bash completion for tsnc, written by `tsnc manual bash`.
#
# _tsnc_describe COMMAND sets `commands`, and the command's `operands` and `options` to the kinds
# of their values: a|b for one of these words, :spec, :file, :folder, :text, or nothing for a flag.

# Offers the values of kind $1 that start with $2.
_tsnc_offer() {
    mapfile -t COMPREPLY < <(
        case $1 in
        :spec) compgen -d -- "$2"; compgen -f -X '!*.tsn' -- "$2" ;;
        :file) compgen -f -- "$2" ;;
        :folder) compgen -d -- "$2" ;;
        :text) ;;
        *) compgen -W "${1//|/ }" -- "$2" ;;
        esac
    )
}

_tsnc() {
    local word=$2 commands operands=() position=0 awaited='' i
    local -A options=()
    _tsnc_describe "${COMP_WORDS[1]}"
    if ((COMP_CWORD == 1)); then
        _tsnc_offer "$commands|--help|--version" "$word"
        return
    fi

    # Bash splits --seed=2 and n=4 into three words each.
    for ((i = 2; i < COMP_CWORD; i++)); do
        if [[ ${COMP_WORDS[i]} == = ]]; then
            awaited=${awaited:-:text}
        elif [[ $awaited ]]; then
            awaited=
        elif [[ ${COMP_WORDS[i]} == -?* ]]; then
            awaited=${options[${COMP_WORDS[i]}]-}
        else
            position=$((position + 1))
        fi
    done

    if [[ $awaited ]]; then
        _tsnc_offer "$awaited" "$word"
    elif [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        COMPREPLY=()
    elif [[ $word == -* ]] || ((position >= ${#operands[@]})); then
        _tsnc_offer "${!options[*]}" "$word"
    else
        _tsnc_offer "${operands[position]}" "$word"
    fi
}

complete -o filenames -F _tsnc tsnc
