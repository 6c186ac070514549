# shellcheck shell=bash
# Completion of stk for bash. The binary knows the words.
_stk() {
    local line=${COMP_LINE:0:COMP_POINT} candidate
    local word=${line##* }
    # bash replaces only what follows the last : or = of the word.
    local kept=${word%"$2"}
    COMPREPLY=()
    while IFS= read -r candidate; do
        if [[ $candidate == :files ]]; then
            compopt -o default 2>/dev/null
        else
            COMPREPLY+=("${candidate:${#kept}}")
        fi
    done < <("$1" complete -- "$line" 2>/dev/null)
    if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *[/:=] ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}
complete -F _stk stk
