# Completion of stk for fish. The binary knows the words.
function __stk_complete
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    for candidate in ($words[1] complete -- "$words $word" 2>/dev/null)
        if test "$candidate" = :files
            __fish_complete_path "$word"
        else
            echo $candidate
        end
    end
end
complete -c stk -f -a '(__stk_complete)'
